import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { cached, cacheEntry } from "../../../sandbox/cache";

let home = "";
const writing = (content) => async (out) => writeFileSync(join(out, "file"), content);
const read = (entry) => readFileSync(join(entry, "file"), "utf8");

beforeEach(() => {
  home = mkdtempSync(join(tmpdir(), "cache-"));
  vi.stubEnv("XDG_CACHE_HOME", home);
});

afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(home, { recursive: true });
});

it("fills an entry once for each recipe", async () => {
  await cached("jars", 1, writing("first"));
  const again = vi.fn();
  expect(read(await cached("jars", 1, again))).toBe("first");
  expect(again).not.toHaveBeenCalled();
  expect(read(await cached("jars", 2, writing("other")))).toBe("other");
});

it("keeps nothing of a fill that fails halfway", async () => {
  const half = cached("jars", 1, async (out) => {
    await writing("half")(out);
    expect(existsSync(cacheEntry("jars", 1))).toBe(false);
    throw new Error("connection lost");
  });
  await expect(half).rejects.toThrow("connection lost");
  expect(readdirSync(join(home, "pulumi-apsaradb-hbase"))).toEqual([]);
});

it("gives two fills at once the copy that was finished first", async () => {
  const entry = await cached("jars", 1, async (out) => {
    await writing("slow")(out);
    await cached("jars", 1, writing("quick"));
  });
  expect(read(entry)).toBe("quick");
  expect(readdirSync(dirname(entry))).toEqual([basename(entry)]);
});
