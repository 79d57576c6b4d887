import { join } from "node:path";
import { onTestFinished } from "vitest";
import { CHECKOUT, Project } from "../../sandbox/project";

export const CLI = join(CHECKOUT, "dist/cli/main.js");

/** A project with no Pulumi CLI behind it, and the built command line to run in it. */
export function offlineProject(files = {}, env = {}) {
  const project = new Project({ env });
  onTestFinished(() => project.remove());
  for (const [file, content] of Object.entries(files)) project.write(file, content);
  return Object.assign(project, { cli: (...args) => project.run(process.execPath, CLI, ...args) });
}

/** What `tsc --strict` has against the files. Reaching zod counts too, since the package's types must not need it. */
export async function typeErrors(project, ...files) {
  const types = ["--typeRoots", join(CHECKOUT, "node_modules/@types"), "--types", "node"];
  const flags = ["--strict", "--noEmit", "--listFiles", "--skipLibCheck", "--module", "node20", ...types];
  const { output } = await project.run(process.execPath, "node_modules/typescript/bin/tsc", ...flags, ...files);
  if (!output.includes("sdk/index.d.ts")) throw new Error(`tsc did not reach the package:\n${output}`);
  return output.split("\n").filter((line) => /error TS|\/zod\//.test(line));
}
