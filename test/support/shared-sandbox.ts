import type { TestProject } from "vitest/node";
import { runningSandbox } from "../../sandbox/record";
import { type SandboxAccess, startSandbox } from "../../sandbox/sandbox";

declare module "vitest" {
  export interface ProvidedContext {
    sandbox: SandboxAccess;
  }
}

/** One sandbox for the whole run, as `inject("sandbox")`. With REUSE_SANDBOX=1, the one that `sandbox up` started. */
export default async function setup(project: TestProject): Promise<(() => Promise<void>) | undefined> {
  const own = process.env.REUSE_SANDBOX === "1" ? undefined : await startSandbox();
  const { env, zookeeper, log } = own ?? (await runningSandbox());
  project.provide("sandbox", { env, zookeeper, log, thrift: env.SANDBOX_THRIFT });
  return own?.stop;
}
