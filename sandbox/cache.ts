import { createHash } from "node:crypto";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { scratch } from "./scratch";

export function fingerprint(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 12);
}

export function cacheEntry(name: string, recipe: unknown): string {
  const caches = process.env.XDG_CACHE_HOME || join(homedir(), ".cache");
  return resolve(caches, "pulumi-apsaradb-hbase", `${name}-${fingerprint(recipe)}`);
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
  const entry = cacheEntry(name, recipe);
  if (existsSync(entry)) return entry;

  const work = scratch(".partial", dirname(entry));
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
