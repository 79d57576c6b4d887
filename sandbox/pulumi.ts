import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, dirname, join, resolve } from "node:path";
import { cached, cacheEntry } from "./cache";
import { announce, type Progress, type Reporting, toStderr } from "./progress";
import { findOnPath, requireTool, runTool } from "./tools";

const cliVersion = "v3.277.0";
// Later hosts are a module of their own, which not every Go proxy serves.
const hostVersion = "v3.68.0";
const buildName = `pulumi-${cliVersion}`;

const programs = [
  {
    name: "pulumi",
    source: "github.com/pulumi/pulumi/pkg/v3/cmd/pulumi",
    ldflags: `-s -w -X github.com/pulumi/pulumi/sdk/v3/go/common/version.Version=${cliVersion}`,
    goMod: [
      "module sandbox/cli",
      "go 1.26.6",
      `require github.com/pulumi/pulumi/pkg/v3 ${cliVersion}`,
      `require github.com/pulumi/pulumi/sdk/v3 ${cliVersion}`,
      // Pulumi's own go.mod has this line, but Go ignores the replacements of a dependency.
      "replace github.com/atotto/clipboard => github.com/tgummerer/clipboard v0.0.0-20241001131231-d02d263e614e",
    ],
  },
  {
    name: "pulumi-language-nodejs",
    source: "github.com/pulumi/pulumi/sdk/v3/nodejs/cmd/pulumi-language-nodejs",
    ldflags: "-s -w",
    goMod: ["module sandbox/host", "go 1.25", `require github.com/pulumi/pulumi/sdk/v3 ${hostVersion}`],
  },
];

// Starts dynamic providers, with the @pulumi/pulumi of the project that Pulumi runs it in.
const launcher = "pulumi-resource-pulumi-nodejs";

/** Fails now if `ensurePulumi` would fail for want of Go. */
export function requirePulumiOrGo(): void {
  if (findOnPath("pulumi") === undefined && !existsSync(cacheEntry(buildName, programs))) requireTool("go");
}

/** The folders to put first on PATH for a working `pulumi`. It is built, once, if PATH has none. */
export async function ensurePulumi({ progress = toStderr }: Reporting = {}): Promise<string[]> {
  const script = readFileSync(createRequire(__filename).resolve(`@pulumi/pulumi/${launcher}`), "utf8");
  const addLauncher = async (out: string): Promise<void> => writeFileSync(join(out, launcher), script, { mode: 0o755 });

  const installed = findOnPath("pulumi");
  if (installed !== undefined) {
    const found = findOnPath(launcher);
    const launcherFolder = found === undefined ? await cached(launcher, script, addLauncher) : dirname(found);
    return [...new Set([dirname(installed), launcherFolder])];
  }
  const built = await cached(buildName, programs, async (out, work) => {
    await build(out, work, progress);
    // Pulumi warns about a bundled plugin that it finds anywhere but next to itself.
    await addLauncher(out);
  });
  return [built];
}

async function build(out: string, work: string, progress: Progress): Promise<void> {
  const go = requireTool("go");
  for (const { name, source, ldflags, goMod } of programs) {
    const module = join(work, name);
    mkdirSync(module);
    writeFileSync(join(module, "go.mod"), `${goMod.join("\n")}\n`);
    const args = ["build", "-mod=mod", "-buildvcs=false", "-ldflags", ldflags, "-o", join(out, name), source];
    await announce(progress, `Building ${name} with Go (first run only, up to 10 minutes)`, () =>
      runTool(go, args, module, { GOWORK: "off", GOTMPDIR: work }),
    );
  }
}

/** The environment for a `pulumi` that keeps its home and its stacks in `dir`, and needs no account or network. */
export async function pulumiEnv(dir: string, options: Reporting = {}): Promise<Record<string, string>> {
  const folders = await ensurePulumi(options);
  const backend = resolve(dir, "pulumi-state");
  mkdirSync(backend, { recursive: true });
  return {
    PATH: [...new Set([...folders, ...(process.env.PATH?.split(delimiter) ?? [])])].join(delimiter),
    PULUMI_BACKEND_URL: `file://${backend}`,
    PULUMI_HOME: resolve(dir, "pulumi-home"),
    PULUMI_CONFIG_PASSPHRASE: "sandbox",
    PULUMI_SKIP_UPDATE_CHECK: "true",
    PULUMI_DISABLE_AUTOMATIC_PLUGIN_ACQUISITION: "true",
  };
}
