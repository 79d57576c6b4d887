// Look-ups run in the program's own process, and load the clients only when they are called.
import * as pulumi from "@pulumi/pulumi";
import { readValue } from "../provider/model/arguments";
import { type Connection, checkComplete, connectionSchema, withDefaults } from "../provider/model/connection";
import { UserError } from "../provider/model/errors";
import type { Instance } from "../provider/model/instance";
import type { Run } from "../provider/resources/run";
import { offlineHook } from "./offline-hook";
import { stackConfig } from "./stack-config";

let shared: Run | undefined;

async function lookUp<T>(
  name: string,
  declared: unknown,
  read: (run: Run, connection: Connection) => Promise<T>,
): Promise<T> {
  try {
    if (offlineHook())
      throw new UserError(
        "it needs the network, which `lint` and `review --base` don't use.",
        `call ${name}Output, whose result can stay unknown.`,
      );
    const connection = withDefaults(readValue("connection", connectionSchema.optional(), declared), stackConfig);
    checkComplete(connection);
    const { Run } = await import("../provider/resources/run.js");
    shared ??= new Run(stackConfig, (text) => void pulumi.log.info(text));
    return await read(shared, connection);
  } catch (error) {
    // Pulumi prints this kind of error without a stack trace.
    throw error instanceof UserError ? new pulumi.RunError(`${name}: ${error.message}`) : error;
  }
}

/** The twin of a look-up that takes and gives Outputs. Offline, its result is unknown. */
function lifted<Args, Result>(get: (args: Args) => Promise<Result>, args: object): pulumi.Output<Result> {
  if (offlineHook()) return pulumi.output(pulumi.unknown) as pulumi.Output<Result>;
  return pulumi.output(args).apply((known) => get(known as Args));
}

export interface GetInstanceArgs {
  /** Default: `hbase:instanceId`. */
  instanceId?: string;
  /** Default: `alicloud:region`. */
  region?: string;
}

export type GetInstanceResult = Instance;

/** Describes an instance through the Alibaba Cloud API: its edition, version, status, cold storage and maintenance window. */
export function getInstance(args: GetInstanceArgs = {}): Promise<GetInstanceResult> {
  return lookUp("getInstance", args, (run, connection) => {
    if (!connection.instanceId)
      throw new UserError("no instance id is given.", "pass `instanceId`, or set `hbase:instanceId`.");
    return run.instanceApi(connection).describeOnce();
  });
}

export function getInstanceOutput(
  args: { [Key in keyof GetInstanceArgs]: pulumi.Input<string> } = {},
): pulumi.Output<GetInstanceResult> {
  return lifted(getInstance, args);
}
