// The command line runs a program without Pulumi, and collects what it declares through this hook.
import type { Plain } from "../provider/model/records";
import type { Kind } from "../provider/model/vocabulary";

export interface Collected {
  kind: Kind;
  resource: string;
  /** With secrets, like unknown values, marked as unknown. */
  args: Promise<Plain>;
  /** The call stack of the constructor. */
  stack: string;
}

/** On the global object, since the program may load another copy of this package than the command line's. */
const HOOK = Symbol.for("pulumi-apsaradb-hbase.collector");
const host = globalThis as { [HOOK]?: (declared: Collected) => void };

export function collector(): ((declared: Collected) => void) | undefined {
  return host[HOOK];
}

export function collectWith(collect: (declared: Collected) => void): void {
  host[HOOK] = collect;
}
