import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { scratch } from "./scratch";

export function fingerprint(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 12);
}

/**
 * The cached folder for a recipe, made by `fill` the first time. It appears in one rename, so it is whole or absent.
 * `fill` writes its result into `out`, and may litter `work`.
 */
export async function cached(
  name: string,
  recipe: unknown,
  fill: (out: string, work: string) => Promise<void>,
): Promise<string> {
  const root = resolve(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "pulumi-apsaradb-hbase");
  const entry = join(root, `${name}-${fingerprint(recipe)}`);
  if (existsSync(entry)) return entry;

  const work = scratch(".partial", root);
  try {
    const out = join(work.path, "out");
    mkdirSync(out);
    await fill(out, work.path);
    renameSync(out, entry);
  } catch (error) {
    // If another process finished first, its copy is as good as ours.
    if (!existsSync(entry)) throw error;
  } finally {
    await work.remove();
  }
  return entry;
}
