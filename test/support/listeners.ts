import { execFileSync } from "node:child_process";

/** The `host:port` of each TCP socket that a process listens on. */
export function listeners(pid) {
  if (process.platform === "darwin") {
    const args = ["-nP", "-a", "-p", String(pid), "-iTCP", "-sTCP:LISTEN", "-Fn"];
    return execFileSync("lsof", args, { encoding: "utf8" }).match(/(?<=^n).*/gm) ?? [];
  }
  const lines = execFileSync("ss", ["-Hltnp"], { encoding: "utf8" }).split("\n");
  return lines.filter((line) => line.includes(`pid=${pid},`)).map((line) => line.split(/\s+/)[3]);
}
