import { describe, expect, test } from "vitest";
import { type Cut, openCutter } from "../../support/cuts";
import { soon } from "../../support/deadlines";
import { uniqueName, useHBase, useRows } from "../../support/hbase";
import { Stack } from "../../support/stack";
import { expectClear, keysIn, ROW_KEYS, seed } from "./support";

const { zookeeper, env, shell, admin } = useHBase();
const rows = useRows();

const TRANSPORTS = { native: { "hbase:zookeeper": zookeeper }, Thrift2: { "hbase:thrift": env.SANDBOX_THRIFT } };
const FIRST = { families: { d: {} }, deletionProtection: false };
const SWAPPED = { ...FIRST, families: { e: {} }, allowDataLoss: ["drop:d"] };
const RESHAPED = { families: { d: { compression: "GZ" } }, splits: { keys: ["m"] }, resplit: "now", compact: "now" };

/** A namespace each, since an outage leaves a note in it. */
async function prepare(transport, first) {
  const table = { namespace: uniqueName("cut"), name: "t" };
  await admin.createNamespace({ name: table.namespace, configuration: new Map() }, soon());
  const stack = new Stack({ ...TRANSPORTS[transport] }, { ...env });
  const program = (args) => (args ? { t: { ...table, ...args } } : {});
  const t = {
    table,
    stack,
    name: `${table.namespace}:t`,
    said: "",
    preview: (args) => stack.preview(program(args)),
    up: (args) => stack.up(program(args)).finally(() => (t.said += stack.said)),
    /** Resolves to the writes that were seen, and to the error if the run failed. */
    async upThrough(cut: Cut | undefined, args, settings = {}) {
      const cutter = await openCutter(cut);
      stack.config = { ...TRANSPORTS[transport], ...settings };
      const error = await cutter.through(() => t.up(args)).then(() => undefined, Object);
      stack.config = { ...TRANSPORTS[transport] };
      cutter.close();
      expect(cutter.hasCut, `${error?.message}\nwrites: ${cutter.writes}`).toBe(cut !== undefined);
      return { error, writes: cutter.writes };
    },
  };
  if (first) {
    await t.up(first);
    await seed(rows, table);
  }
  return t;
}

/** `expect.poll` needs to know the current test, and these run side by side. */
const becomes = (wanted, read) => soon().until(wanted, async () => (await read().catch(() => undefined)) === wanted);

/** Rows that were given up must be in the snapshot that the user was told of. */
async function expectRowsInSnapshot({ table, name, said }) {
  const [, snapshot] = [...said.matchAll(/took the snapshot (\S+)\./g)].at(-1) ?? [];
  expect(snapshot, said).toBeDefined();
  const clone = { ...table, name: "t_restored" };
  await shell.run(
    `@shell.admin.instance_variable_get(:@admin).cloneSnapshotAsync('${snapshot}', org.apache.hadoop.hbase.TableName.valueOf('${name}_restored')); nil`,
  );
  await becomes("enabled", () => admin.tableState(clone));
  expect(await keysIn(rows, clone)).toEqual(ROW_KEYS);
}

const SCENARIOS = {
  "a create": {
    first: undefined,
    next: { ...FIRST, splits: { keys: ["m"] } },
    async verify(t) {
      expect(await shell.describe(t.name)).toMatchObject({ enabled: true, splitKeys: ["m"] });
      expect(t.stack.outputs("t").adopted).toBeUndefined();
    },
  },
  "a swap of the only family": {
    first: FIRST,
    next: SWAPPED,
    async verify(t, hasSnapshots) {
      const { families, enabled } = await shell.describe(t.name);
      expect([Object.keys(families), enabled]).toEqual([["e"], true]);
      if (hasSnapshots) await expectRowsInSnapshot(t);
    },
  },
  "a new codec, a split and a compaction": {
    first: FIRST,
    next: RESHAPED,
    async verify(t, hasMaintenance) {
      const live = await shell.describe(t.name);
      expect(live).toMatchObject({ enabled: true, families: { d: { COMPRESSION: "GZ" } } });
      expect(live.splitKeys).toEqual(hasMaintenance ? ["m"] : []);
      expect(t.stack.outputs("t")).toMatchObject({ pendingSplits: [], pendingCompaction: [] });
      expect(await keysIn(rows, t.table)).toEqual(ROW_KEYS);
    },
  },
  "a deletion": {
    first: FIRST,
    next: undefined,
    async verify(t, hasSnapshots) {
      expect(await admin.getTables([t.table])).toEqual([]);
      const namespace = (await admin.listNamespaces()).find(({ name }) => name === t.table.namespace);
      expect([...namespace.configuration]).toEqual([]);
      if (hasSnapshots) await expectRowsInSnapshot(t);
    },
  },
};

describe.concurrent.each(Object.keys(TRANSPORTS))("over %s", (transport) => {
  describe.each(Object.entries(SCENARIOS))("%s", async (_, { first, next, verify }) => {
    const uncut = await (await prepare(transport, first)).upThrough(undefined, next);
    if (uncut.error || uncut.writes.length === 0) throw uncut.error ?? new Error("the relay saw no write");
    const cuts = uncut.writes.flatMap((write) => (["before", "after"] as const).map((moment) => ({ write, moment })));

    test.each(cuts)("finishes, cut for a moment $moment $write", async (cut) => {
      const t = await prepare(transport, first);
      const { error } = await t.upThrough({ ...cut, lasts: false }, next);
      expect(error?.message).toBeUndefined();
      expect(await t.preview(next)).toEqual({});
      await verify(t, transport === "native");
    });

    test.each(cuts)("is finished by the next run, cut for good $moment $write", async (cut) => {
      const t = await prepare(transport, first);
      const { error } = await t.upThrough({ ...cut, lasts: true }, next, { "hbase:reconnectTimeout": "1s" });
      expectClear(error, t.name, /cannot reach ZooKeeper|closed the connection/);
      const state = await admin.tableState(t.table).catch(() => "missing");
      if (state.startsWith("disab")) expect(t.said).toContain(`${t.name} may be left disabled. Run this again`);

      await t.up(next);
      expect(await t.preview(next)).toEqual({});
      await verify(t, transport === "native");
    });
  });
});

test.concurrent.each(["ModifyColumn", "SplitRegion"])(
  "a cut for good while %s is under way ends the run without using up `hbase:timeout`",
  async (write) => {
    const t = await prepare("native", FIRST);
    const settings = { "hbase:reconnectTimeout": "1s", "hbase:callTimeout": "5s", "hbase:timeout": "100s" };
    const { error } = await t.upThrough({ write, moment: "answered", lasts: true }, RESHAPED, settings);
    expectClear(error, t.name, /^\S+ cannot reach ZooKeeper/);
    await t.up(RESHAPED);
    await SCENARIOS["a new codec, a split and a compaction"].verify(t, true);
  },
);

describe.concurrent("a refresh after a run that was cut off", () => {
  const IMPATIENT = { "hbase:reconnectTimeout": "1s" };

  test("doesn't forget the compaction that its alter needs", async () => {
    const t = await prepare("native", FIRST);
    const next = { families: RESHAPED.families, compact: "now" };
    await t.upThrough({ write: "ModifyColumn", moment: "after", lasts: true }, next, IMPATIENT);
    const compression = async () =>
      (await admin.getTables([t.table]))[0].families.get("d").attributes.get("COMPRESSION");
    await becomes("GZ", compression);
    await t.stack.refresh();
    expect((await t.upThrough(undefined, next)).writes).toContain("CompactRegion");
  });

  test("has the next run enable a table that was to be deleted, and is kept after all", async () => {
    const t = await prepare("native", FIRST);
    await t.upThrough({ write: "Snapshot", moment: "before", lasts: true }, undefined, IMPATIENT);
    expect(await t.stack.refresh()).toEqual({});
    expect(t.stack.said).toContain("`pulumi up` enables it");
    expect(await admin.tableState(t.table)).toBe("disabled");

    expect(await t.up(FIRST)).toEqual({ t: "update" });
    expect(t.stack.said).toContain("enable the table, which a run left disabled");
    expect(await keysIn(rows, t.table)).toEqual(ROW_KEYS);
    expect(await t.preview(FIRST)).toEqual({});
  });

  test("but not one that someone else disabled", async () => {
    const t = await prepare("native", FIRST);
    await admin.disableTable(t.table, soon());
    await t.stack.refresh();
    expect(t.stack.said).toContain("is disabled, and stays so");
    expect(await t.up(FIRST)).toEqual({});
  });
});

describe.concurrent("a create that times out but goes through", () => {
  const unanswered = (write, lasts) => ({ write, moment: "after", silent: true, lasts }) as const;

  test("is seen by the retry in the same run", async () => {
    const t = await prepare("native", undefined);
    const { error, writes } = await t.upThrough(unanswered("CreateTable", false), FIRST, { "hbase:callTimeout": "5s" });
    expect([error?.message, writes]).toEqual([undefined, ["CreateTable"]]);
    expect(t.stack.outputs("t").adopted).toBeUndefined();
  });

  test.each([
    ["native", "CreateTable"],
    ["Thrift2", "createTable"],
  ])("over %s is taken up by the next run, with the rows written meanwhile", async (transport, write) => {
    const t = await prepare(transport, undefined);
    const { error } = await t.upThrough(unanswered(write, true), FIRST, { "hbase:timeout": "3s" });
    expectClear(error, t.name, /gave up after .*gave no answer/);
    await becomes("enabled", () => admin.tableState(t.table));
    await seed(rows, t.table);

    expect(await t.upThrough(undefined, FIRST)).toEqual({ error: undefined, writes: [] });
    expect(t.stack.outputs("t").adopted).toBeUndefined();
    expect(await t.preview(FIRST)).toEqual({});
    expect(await keysIn(rows, t.table)).toEqual(ROW_KEYS);
  });
});
