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
