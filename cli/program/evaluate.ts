import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Config } from "../../provider/model/config";
import { UserError } from "../../provider/model/errors";
import { own } from "../../provider/model/records";
import { UNKNOWN } from "../../provider/model/unknown";
import type { Declared, Outcome } from "./declared";
import type { Project } from "./project";

const LONGEST_RUN_MS = 300_000;

export interface Program {
  declared: Declared[];
  config: Config;
}

/** Runs the program with no Pulumi CLI, state, credentials or network. What it prints goes to standard error. */
export async function evaluate(project: Project, label: string = "the program"): Promise<Program> {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("PULUMI_NODEJS_"));
  const child = fork(join(__dirname, "host.js"), {
    cwd: project.cwd,
    env: { ...Object.fromEntries(inherited), PULUMI_CONFIG: JSON.stringify(project.config) },
    execArgv: ["--import", pathToFileURL(require.resolve("tsx")).href, "--stack-trace-limit=30"],
    stdio: ["ignore", 2, 2, "ipc"],
    timeout: LONGEST_RUN_MS,
  });
  let outcome: Outcome | undefined;
  child.once("message", (message) => {
    outcome = message as Outcome;
  });
  child.send(project);
  const [code] = await once(child, "close");
  outcome ??= {
    failure: child.killed ? `it was still running after ${LONGEST_RUN_MS / 1000} s` : `it exited with code ${code}`,
  };
  if ("failure" in outcome) {
    throw new UserError(
      `${label} could not run: ${outcome.failure}`,
      "correct it, and check that its packages are installed.",
    );
  }
  const get = (key: string): string | undefined =>
    own(project.config, key) === UNKNOWN ? undefined : own(project.config, key);
  return { declared: outcome.declared, config: { get, env: process.env } };
}
