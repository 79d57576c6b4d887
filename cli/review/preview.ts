// A real `pulumi preview`, which writes no state.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { UserError } from "../../provider/model/errors";
import { type LogEntry, REVIEW_LOG, readReviewLog } from "../../provider/resources/review-log";
import { locationIn } from "../program/declared";
import { configOf, type Program } from "../program/evaluate";
import { inTemporaryFolder, type Ran, runTool } from "./run-tool";
import { resourcesIn } from "./state";
import type { Earlier } from "./subjects";

export interface Preview {
  stack: string;
  state: Earlier[];
  program: Program;
  log: LogEntry[];
}

interface Digest {
  diagnostics?: { urn?: string; message: string; severity: string }[];
}

export function runPreview(cwd: string, stack: string | undefined, refresh: boolean): Promise<Preview> {
  return inTemporaryFolder(async (dir) => {
    const file = join(dir, "log");
    writeFileSync(file, "");
    const pulumi = (...args: string[]): Promise<Ran> =>
      runTool(
        "pulumi",
        [...args, "--non-interactive", "--color=never", ...(stack ? [`--stack=${stack}`] : [])],
        { cwd, env: { ...process.env, [REVIEW_LOG]: file } },
        "install Pulumi, or pass --base to review without it.",
      );
    const exported = await pulumi("stack", "export");
    if (!exported.ok) throw failure(exported.stderr);
    const previewed = await pulumi("preview", "--json", `--refresh=${refresh}`);
    if (!previewed.ok) throwUnlessProtected(previewed);

    const log = readReviewLog(file);
    const declared = log.flatMap((logged) =>
      logged.type === "declared" ? { ...logged.declared, location: locationIn(logged.stack) } : [],
    );
    const config = configOf(log.find((logged) => logged.type === "config")?.values ?? {});
    const name = stack?.split("/").at(-1) ?? /"urn:pulumi:([^:]+)::/.exec(previewed.stdout)?.[1] ?? "";
    return { stack: name, state: resourcesIn(exported.stdout), program: { declared, config }, log };
  });
}

/** The removal of a protected resource of ours fails the preview only once the program has run, and is a finding. */
function throwUnlessProtected({ stdout, stderr }: Ran): void {
  const { diagnostics = [] }: Digest = stdout.startsWith("{") ? JSON.parse(stdout) : {};
  const errors = diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ message }) => message.trim())
    .filter((message) => !/^(error: )?preview failed$/.test(message));
  const others = errors.filter((message) => !/dynamic\/hbase:.*cannot be deleted/s.test(message));
  if (others.length > 0 || errors.length === 0) throw failure(others.join("\n") || stderr);
}

function failure(output: string): UserError {
  const cause = stripVTControlCharacters(output)
    .trim()
    .replace(/^error: /, "");
  return new UserError(`Pulumi failed: ${cause}`, "correct that, or pass --base to review without Pulumi.");
}
