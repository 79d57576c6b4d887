import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

// Runs when our end of the pipe closes. The pause lets tethered processes, which end at the same moment, stop writing.
const removeWhenAbandoned = 'read -r _; sleep 0.3; rm -rf -- "$1"';

export interface Scratch {
  path: string;
  remove(): Promise<void>;
}

/** A new folder that is removed when this process ends, however it ends. */
export function scratch(prefix: string, parent: string = tmpdir()): Scratch {
  mkdirSync(parent, { recursive: true });
  const path = mkdtempSync(join(parent, `${prefix}-`));
  const janitor = spawn("/bin/sh", ["-c", removeWhenAbandoned, "sh", path], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  janitor.unref();
  (janitor.stdin as Socket).unref();

  async function remove(): Promise<void> {
    await rm(path, { recursive: true, force: true, maxRetries: 5 });
    janitor.kill();
  }
  return { path, remove };
}
