import { type HBaseOptions, startHBase } from "./hbase";
import { ensureJars } from "./maven";
import { toStderr } from "./progress";
import { pulumiEnv, requirePulumiOrGo } from "./pulumi";
import { shellJars } from "./releases";
import { scratch } from "./scratch";
import { type StandIn, startStandIn } from "./stand-in";
import { requireTool } from "./tools";

export type SandboxOptions = HBaseOptions;

/** All that another process needs in order to use a sandbox. */
export interface SandboxAccess {
  /** Variables to add to the environment. */
  env: Record<string, string>;
  zookeeper: string;
}

export interface Sandbox extends SandboxAccess {
  /** Holds Pulumi's home and stacks, and is removed with the sandbox. */
  dir: string;
  /** HBase's log file. */
  log: string;
  /** Settles when HBase has ended, for any reason but a restart. */
  exited: Promise<unknown>;
  /** Its RestartInstance restarts this sandbox's HBase. */
  standIn: StandIn;
  /** Asks the running HBase for one of its settings. */
  runningValue(key: string): Promise<string | undefined>;
  stop(): Promise<void>;
}

/** Starts HBase and the stand-in for the Alibaba Cloud API, and readies Pulumi to use them. */
export async function startSandbox(options: SandboxOptions = {}): Promise<Sandbox> {
  // Nobody should sit through a download to learn that a later step can't run.
  requireTool("java");
  requirePulumiOrGo();
  await ensureJars(shellJars, options.progress ?? toStderr);

  const dir = scratch("sandbox");
  const undo = [dir.remove];
  async function stop(): Promise<void> {
    for (const step of undo.splice(0).reverse()) await step();
  }

  try {
    const pulumi = await pulumiEnv(dir.path, options);
    const hbase = await startHBase(options);
    undo.push(hbase.stop);
    const { zookeeper, log, exited, restart, runningValue } = hbase;
    const standIn = await startStandIn({ zookeeper, restart });
    undo.push(() => standIn.stop());
    const env = {
      ...pulumi,
      ...standIn.env,
      ALIBABA_CLOUD_ECS_METADATA_DISABLED: "true",
      SANDBOX_ZOOKEEPER: zookeeper,
    };
    return { env, zookeeper, dir: dir.path, log, exited, standIn, runningValue, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
