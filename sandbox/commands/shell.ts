import { spawn } from "node:child_process";
import { once } from "node:events";
import { runningSandbox } from "../record";
import { scratch } from "../scratch";
import { shellCommand } from "../shell";
import { tether } from "../tether";

export async function shell(): Promise<void> {
  const { zookeeper } = await runningSandbox();
  const dir = scratch("hbase-shell");
  try {
    const { java, args } = await shellCommand(zookeeper, dir.path);
    process.exitCode = (await (process.stdin.isTTY ? onTerminal(java, args) : piped(java, args))) ?? 1;
  } finally {
    await dir.remove();
  }
}

/** A tethered process has no terminal of its own, so this one is left to end with the terminal. */
async function onTerminal(java: string, args: string[]): Promise<number | null> {
  const child = spawn(java, args, { stdio: "inherit" });
  // Ctrl-C belongs to the shell, which abandons the line and goes on.
  process.on("SIGINT", () => {});
  process.on("SIGTERM", () => child.kill());
  await once(child, "exit");
  return child.exitCode;
}

function piped(java: string, args: string[]): Promise<number | null> {
  return tether(java, [...args, "--noninteractive"], { inherit: true }).exited;
}
