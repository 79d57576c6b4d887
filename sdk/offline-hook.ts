// Set while the command line runs a program without Pulumi.
import type { Declared } from "../provider/model/declared";

/** `stack` is the call stack of the resource's constructor. */
export type Collect = (declared: Promise<Declared>, stack: string) => void;

/** On the global object, since the program may load another copy of this package than the command line's. */
const HOOK = Symbol.for("pulumi-apsaradb-hbase.collector");
const host = globalThis as { [HOOK]?: Collect };

export function offlineHook(): Collect | undefined {
  return host[HOOK];
}

export function setOfflineHook(collect: Collect): void {
  host[HOOK] = collect;
}
