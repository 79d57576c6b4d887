import { expect, test, vi } from "vitest";
import { RegionInfo } from "../../../../provider/hbase/native/messages";
import { clusterOf, failureOf } from "./cluster";
import { fakeServer, Thrown, znodesOf } from "./peers";

const TABLE = { namespace: "n", name: "t" };

function row(start: string, end: string, { state = "OPEN", name = "t", id = "1", ...flags } = {}) {
  const table = { namespace: Buffer.from("n"), qualifier: Buffer.from(name) };
  const info = RegionInfo.encode({ table, startKey: Buffer.from(start), endKey: Buffer.from(end), ...flags });
  const { cells } = rowOf({
    regioninfo: Buffer.concat([Buffer.from("PBUF"), info]),
    server: "host:16020",
    serverstartcode: Buffer.from("000000000000002a", "hex"),
    state,
  });
  return { cells: cells.map((cell) => ({ ...cell, row: nameOf(name, start, id) })) };
}

const nameOf = (table: string, start: string, id = "1") => Buffer.from(`n:${table},${start},${id}.${"a".repeat(32)}.`);

function rowOf(cells: Record<string, string | Buffer>) {
  return {
    cells: Object.entries(cells).map(([key, value]) => ({ qualifier: Buffer.from(key), value: Buffer.from(value) })),
  };
}

async function metaWith(...batches: object[][]) {
  const scan = vi.fn(() => ({ scannerId: "7", rows: batches.shift() ?? [], moreInRegion: batches.length > 0 }));
  return { scan, ...(await clusterOf(await fakeServer({ ScanRows: scan }))) };
}

test("batches are joined, without split parents, replicas and leftover rows", async () => {
  const { admin } = await metaWith(
    [row("", "", { split: true }), row("", "m"), row("", "m", { id: "1_0001" })],
    [rowOf({ state: "CLOSED" }), row("m", "", { state: "SPLIT" })],
    [row("m", "", { state: "OPENING" })],
  );
  expect(await admin.getRegions([TABLE])).toStrictEqual([
    [
      { startKey: Buffer.from(""), endKey: Buffer.from("m"), server: "host,16020,42", name: nameOf("t", "") },
      { startKey: Buffer.from("m"), endKey: Buffer.from(""), name: nameOf("t", "m") },
    ],
  ]);
});

test.each([
  ["no first region", [row("a", "")]],
  ["no last region", [row("", "a")]],
  ["a hole", [row("", "a"), row("b", "")]],
  ["an overlap", [row("", "b"), row("a", "")]],
  ["two whole ranges", [row("", ""), row("", "")]],
  ["only a split parent", [row("", "", { split: true })]],
])("%s is an incomplete read", async (_, rows) => {
  const { admin } = await metaWith(rows);
  expect((await failureOf(admin.getRegions([TABLE]))).failure).toBe("busy");
});

test("many tables take one scan, which a broken table between them does not spoil", async () => {
  const names = Array.from({ length: 30 }, (_, at) => `t${at}`);
  const { admin, scan } = await metaWith([
    row("x", "y", { name: "t1x" }),
    ...names.map((name) => row("", "", { name })),
  ]);
  const regions = await admin.getRegions(["absent", ...names].map((name) => ({ namespace: "n", name })));
  expect(regions.map(({ length }) => length)).toEqual([0, ...names.map(() => 1)]);
  expect(scan.mock.calls.map(([request]) => request.close)).toEqual([undefined, true]);
});

test.each([
  ["a scanner that never advances", { scannerId: "7", moreInRegion: true }],
  ["a region that does not decode", { rows: [rowOf({ regioninfo: "junk" })], more: false }],
])("%s is a protocol error", async (_, response) => {
  const { admin } = await clusterOf(await fakeServer({ ScanRows: () => response }));
  expect((await failureOf(admin.getRegions([TABLE]))).failure).toBe("protocol");
});

test("meta is followed when it moves", async () => {
  const whole = { rows: [row("", "")], more: false };
  const scan = vi.fn().mockReturnValueOnce(whole).mockReturnValue(new Thrown("a.NotServingRegionException"));
  const { admin, zookeeper } = await clusterOf(await fakeServer({ ScanRows: scan }));
  await admin.getRegions([TABLE]);
  const next = await fakeServer({ ScanRows: () => whole });
  Object.assign(zookeeper.znodes, znodesOf(next.port));
  expect(await admin.getRegions([TABLE])).toMatchObject([{ length: 1 }]);
  expect(next.connections).toBe(1);
});
