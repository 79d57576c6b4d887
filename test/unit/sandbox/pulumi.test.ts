import { accessSync, constants, mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { pulumiEnv } from "../../../sandbox/pulumi";
import { scratch } from "../../../sandbox/scratch";

it("uses the pulumi on PATH without Go, and adds the launcher of dynamic providers", async () => {
  const dir = scratch("pulumi");
  onTestFinished(dir.remove);
  onTestFinished(() => void vi.unstubAllEnvs());
  const bin = join(dir.path, "bin");
  mkdirSync(bin);
  writeFileSync(join(bin, "pulumi"), "#!/bin/sh\n", { mode: 0o755 });
  vi.stubEnv("PATH", bin);
  vi.stubEnv("XDG_CACHE_HOME", dir.path);

  const [first, second] = (await pulumiEnv(dir.path)).PATH.split(delimiter);
  expect(first).toBe(bin);
  expect(() => accessSync(join(second, "pulumi-resource-pulumi-nodejs"), constants.X_OK)).not.toThrow();
});
