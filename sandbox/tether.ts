import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";

// The watcher blocks on a pipe that only we hold. However we end, SIGKILL included, the kernel closes the pipe and
// the watcher kills its process group: the command and all that the command started.
const watchThenRun = '(read -r _ <&3; kill -KILL 0) </dev/null >/dev/null 2>&1 & exec "$@" 3<&-';

export interface TetherOptions {
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** A file that takes the output. Without one, the three standard streams are pipes. */
  log?: string;
  /** Gives the command our own standard streams instead of pipes. */
  inherit?: boolean;
}

export interface Tethered {
  child: ChildProcess;
  /** The exit code, or null after a signal. */
  exited: Promise<number | null>;
  stop(): Promise<void>;
}

/** Starts a command that cannot outlive this process. */
export function tether(command: string, args: string[], { cwd, env, log, inherit }: TetherOptions = {}): Tethered {
  const file = log === undefined ? undefined : openSync(log, "a");
  const stream = inherit ? "inherit" : "pipe";
  const child = spawn("/bin/sh", ["-c", watchThenRun, "sh", command, ...args], {
    cwd,
    env: { ...process.env, ...env },
    detached: true,
    stdio: file === undefined ? [stream, stream, stream, "pipe"] : ["ignore", file, file, "pipe"],
  });
  if (file !== undefined) closeSync(file);

  const cut = (): void => void child.stdio[3]?.destroy();
  const exited = new Promise<number | null>((resolve) => {
    child.once("exit", resolve);
    child.once("error", () => resolve(null));
  }).finally(cut);

  async function stop(): Promise<void> {
    cut();
    await exited;
  }
  return { child, exited, stop };
}

/** The end of a log, for an error message: the log itself goes with its scratch folder. */
export function logTail(log: string): string {
  return readFileSync(log, "utf8").trimEnd().split("\n").slice(-30).join("\n");
}
