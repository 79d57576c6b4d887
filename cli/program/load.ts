// Loads a program, compiling TypeScript as it goes.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";

function isModule(entry: string): boolean {
  if (/\.[cm][jt]s$/.test(entry)) return /\.m[jt]s$/.test(entry);
  for (let dir = dirname(entry); dir !== dirname(dir); dir = dirname(dir)) {
    const manifest = join(dir, "package.json");
    if (existsSync(manifest)) return /"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"));
  }
  return false;
}

export async function load(entry: string): Promise<void> {
  const ofProgram = createRequire(entry);
  try {
    // Once the compiler is on, it scans every file that is loaded, so the large packages go first.
    ofProgram("pulumi-apsaradb-hbase");
  } catch {
    // The program may not use it, and if it does, the error comes again with its line.
  }
  require("tsx/cjs");
  const isEsm = isModule(entry);
  // The hook for ES modules starts a thread, which a CommonJS program need not wait for.
  if (isEsm) (await import("tsx/esm/api")).register();
  const exported = isEsm ? (await import(pathToFileURL(entry).href)).default : ofProgram(entry);
  // A program may export a function, which Pulumi calls.
  const main: unknown = exported?.default ?? exported;
  if (typeof main === "function") await main();
}
