import type { Site } from "./java";
import type { Tethered } from "./tether";

export interface Launcher {
  start(site: Site, signal: AbortSignal): Promise<Tethered>;
  /** Ends the server in such a way that it keeps its data. */
  shutDown(server: Tethered): Promise<void>;
}

export interface Restartable {
  pid(): number | undefined;
  /** Settles when the server is stopped or ends by itself. A restart, even one that fails, does not settle it. */
  exited: Promise<void>;
  restart(site: Site): Promise<void>;
  stop(): Promise<void>;
}

/** Starts a server whose process can be replaced, one restart at a time. */
export async function startRestartable(launcher: Launcher): Promise<Restartable> {
  const stopped = new AbortController();
  let current: Tethered | undefined;
  let latest: Tethered | undefined;
  let restarts: Promise<unknown> = Promise.resolve();
  let settle = (): void => {};
  const exited = new Promise<void>((resolve) => {
    settle = resolve;
  });

  async function start(site: Site): Promise<void> {
    stopped.signal.throwIfAborted();
    const server = await launcher.start(site, stopped.signal);
    current = latest = server;
    void server.exited.then(() => current === server && settle());
  }

  async function replace(site: Site): Promise<void> {
    const old = current;
    current = undefined;
    if (old && !stopped.signal.aborted) await launcher.shutDown(old);
    await start(site);
  }

  function restart(site: Site): Promise<void> {
    const done = restarts.then(() => replace(site));
    restarts = done.catch(() => undefined);
    return done;
  }

  async function stop(): Promise<void> {
    stopped.abort();
    await latest?.stop();
    await restarts;
    // A restart may have got its server up in the meantime.
    await latest?.stop();
    settle();
  }

  await start({});
  return { pid: () => current?.child.pid, exited, restart, stop };
}
