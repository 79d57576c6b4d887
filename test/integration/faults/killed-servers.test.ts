import { afterAll, beforeAll, expect, test } from "vitest";
import { type DistributedHBase, logOf, type Member, startDistributed } from "../../../sandbox/distributed";
import { openAdmin } from "../../support/hbase";
import { openRows } from "../../support/rows";
import { Stack } from "../../support/stack";
import { keysIn, ROW_KEYS, seed } from "./support";

let cluster: DistributedHBase;
let admin: ReturnType<typeof openAdmin>;
let rows: ReturnType<typeof openRows>;

beforeAll(async () => {
  // The master holds each order to a region server back for this long, which leaves a kill the time to land.
  cluster = await startDistributed({ site: { "hbase.procedure.remote.dispatcher.delay.msec": 700 } });
  admin = openAdmin(cluster.zookeeper);
  rows = openRows(cluster.zookeeper);
});
afterAll(() => cluster?.stop());

const FOUR_REGIONS = { families: { d: {} }, splits: { keys: ["g", "m", "t"] } };

async function tableWithRows(name, args) {
  const stack = new Stack({ "hbase:zookeeper": cluster.zookeeper });
  await stack.up({ [name]: args });
  const table = { namespace: "default", name };
  await seed(rows, table);
  return { stack, table };
}

const finishing = (procedure, table) => new RegExp(`Finished pid=\\d+, state=SUCCESS.* ${procedure} table=${table}\\b`);

/** Kills `victim` as soon as the master begins to move the table's regions, and proves that `procedure` was under way. */
async function killDuring(work: () => Promise<unknown>, { procedure, table }, victim?: Member) {
  const master = await cluster.activeMaster();
  const earlier = logOf(master).length;
  const logged = () => logOf(master).slice(earlier);
  const kill = async () => {
    const moving = new RegExp(`Initialized subprocedures=.*TransitRegionStateProcedure table=${table},`);
    await expect.poll(logged, { interval: 10, timeout: 60_000 }).toMatch(moving);
    const killed = cluster.kill(victim ?? master);
    await (victim ?? master).exited;
    expect(logged()).not.toMatch(finishing(procedure, table));
    await killed;
  };
  await Promise.all([work(), kill()]);
}

async function expectSettled(stack, program, table) {
  expect(await stack.refresh()).toEqual({});
  expect(await stack.preview(program)).toEqual({});
  expect(await admin.tableState(table)).toBe("enabled");
  expect(await keysIn(rows, table)).toEqual(ROW_KEYS);
}

test("a create is finished although the active master is killed", async () => {
  const { stack, table } = await tableWithRows("bystander", FOUR_REGIONS);
  const program = { bystander: FOUR_REGIONS, created: FOUR_REGIONS };

  await killDuring(() => stack.up(program), { procedure: "CreateTableProcedure", table: "created" });

  expect(logOf(await cluster.activeMaster())).toMatch(finishing("CreateTableProcedure", "created"));
  expect(stack.outputs("created")).toMatchObject({ regions: 4 });
  const created = { ...table, name: "created" };
  await seed(rows, created);
  expect(await keysIn(rows, created)).toEqual(ROW_KEYS);
  await expectSettled(stack, program, table);
});

test("an alter is finished although the active master is killed", async () => {
  const [{ stack, table }] = await Promise.all([tableWithRows("altered", FOUR_REGIONS), cluster.add("master")]);
  const program = { altered: { ...FOUR_REGIONS, families: { d: { versions: 3 }, e: {} } } };

  await killDuring(() => stack.up(program), { procedure: "ModifyTableProcedure", table: "altered" });

  // An application that is deployed next writes to the new family at once.
  const impatient = openRows(cluster.zookeeper, { patienceMs: 0 });
  await impatient
    .put(
      table,
      ROW_KEYS.map((row) => ({ row, column: "e:q", value: "value" })),
    )
    .finally(impatient.close);
  const successor = await cluster.activeMaster();
  await expect.poll(() => logOf(successor), { timeout: 60_000 }).toMatch(finishing("ModifyTableProcedure", "altered"));
  const [{ families }] = await admin.getTables([table]);
  expect([[...families.keys()], families.get("d").attributes.get("VERSIONS")]).toEqual([["d", "e"], "3"]);
  await expectSettled(stack, program, table);
});

test("a resplit is finished although the region's server is killed", async () => {
  const { stack, table } = await tableWithRows("resplit", { families: { d: {} } });
  const [[{ server }]] = await admin.getRegions([table]);
  const program = { resplit: { ...FOUR_REGIONS, resplit: "now" } };

  const split = { procedure: "SplitTableRegionProcedure", table: "resplit" };
  await killDuring(() => stack.up(program), split, cluster.regionServer(server));

  const [regions] = await admin.getRegions([table]);
  expect(regions.map(({ startKey }) => String(startKey))).toEqual(["", "g", "m", "t"]);
  expect(regions.map((region) => region.server)).not.toContain(server);
  await expectSettled(stack, program, table);
});
