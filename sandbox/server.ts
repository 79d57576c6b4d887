import { existsSync, readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { logTail, type Tethered, tether } from "./tether";

export interface ServerOptions {
  name: string;
  command: string;
  args: string[];
  cwd: string;
  log: string;
  /** What the server logs once it takes requests. */
  ready: RegExp;
  timeoutMs?: number;
  /** Gives the start up. */
  signal?: AbortSignal;
}

/** Starts a server and waits until it is ready. One that fails to get there is stopped. */
export async function startServer(options: ServerOptions): Promise<Tethered> {
  const { name, command, args, cwd, log, ready, signal, timeoutMs = 180_000 } = options;
  // An earlier run may have logged that it was ready.
  const earlier = existsSync(log) ? statSync(log).size : 0;
  const server = tether(command, args, { cwd, log });
  const deadline = Date.now() + timeoutMs;
  while (!ready.test(readFileSync(log).toString("utf8", earlier))) {
    const ended = await Promise.race([server.exited.then(() => true), sleep(100, false)]);
    if (signal?.aborted) await server.stop();
    signal?.throwIfAborted();
    if (ended || Date.now() > deadline) {
      await server.stop();
      const what = ended ? "ended while starting" : `was not ready after ${timeoutMs / 1000} s`;
      throw new Error(`${name} ${what}. Its log ends:\n${logTail(log)}`);
    }
  }
  return server;
}
