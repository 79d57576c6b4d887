import type { Kind } from "../provider/model/vocabulary";

/**
 * The provider as Pulumi stores it with every resource. `refresh` and `destroy` run the stored copy, so it holds no
 * logic: it loads the installed package. It is written out, not serialized from a closure, so that no compiler or
 * Pulumi release can change its text.
 */
export function stubFor(kind: Kind): string {
  return `exports.handler=()=>require("node:module").createRequire(process.cwd()+"/")("pulumi-apsaradb-hbase/provider").provider("${kind}")`;
}

/** Part of every URN, so it never changes. */
export function typeOf(kind: Kind): string {
  return `pulumi-nodejs:dynamic/hbase:${kind}`;
}
