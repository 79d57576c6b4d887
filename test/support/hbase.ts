import { randomBytes } from "node:crypto";
import { afterAll, beforeAll, inject } from "vitest";
import { NativeAdmin } from "../../provider/hbase/native/admin";
import { soon } from "./deadlines";
import { openRows } from "./rows";
import { openShell } from "./shell";
import { Stack } from "./stack";

export const uniqueName = (prefix) => `${prefix}_${randomBytes(4).toString("hex")}`;

export const openAdmin = (zookeeper) =>
  new NativeAdmin({ zookeeper }, { connectTimeoutMs: 30_000, callTimeoutMs: 60_000 });

/** The shared HBase for one test file: a namespace of its own, and the real shell to check and meddle with. */
export function useHBase() {
  const { zookeeper, env, log: hbaseLog } = inject("sandbox");
  const ns = uniqueName("test");
  const shell = openShell(zookeeper);
  const admin = openAdmin(zookeeper);
  beforeAll(() => admin.createNamespace({ name: ns, configuration: new Map() }, soon()));
  afterAll(() => shell.close());

  /** A stack with one table, `t`, which holds one row if `withRow` is called. */
  function oneTable(config = {}) {
    const name = `${ns}:${uniqueName("t")}`;
    const stack = new Stack({ "hbase:zookeeper": zookeeper, ...config }, { ...env });
    const program = (args) => ({ t: { name, ...args } });
    return {
      name,
      stack,
      up: (args) => stack.up(program(args)),
      preview: (args) => stack.preview(program(args)),
      live: () => shell.describe(name),
      put: (column = "d:q") => shell.put(name, [["row", column, "value"]]),
      rows: () => shell.count(name),
      exists: () => shell.json(`@shell.admin.exists?('${name}')`),
      byHand: (alteration) => shell.run(`alter '${name}', ${alteration}`),
    };
  }
  return { zookeeper, env, hbaseLog, ns, shell, admin, oneTable };
}

/** Rows of the shared HBase over native RPC, for one test file. */
export function useRows() {
  const rows = openRows(inject("sandbox").zookeeper);
  afterAll(() => rows.close());
  return rows;
}
