import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test, vi } from "vitest";
import { frame } from "../../../../provider/hbase/native/framing";
import { ResponseHeader } from "../../../../provider/hbase/native/messages";
import { clusterOf, failureOf } from "./cluster";
import { fakeServer, int32, listen, Thrown, znodesOf } from "./peers";

const table = (name: string) => ({ namespace: "n", name });
const status = (id: string) => ({ status: { clusterId: { id }, version: { version: "2.6.1" } } });

test("calls share one connection, and answers out of order find their callers", async () => {
  const waiting = [];
  const master = await fakeServer({
    GetTableState: ({ table }) =>
      new Promise((resolve) => {
        waiting.unshift(() => resolve({ table: { state: Number(table.qualifier) } }));
        if (waiting.length === 4) for (const answer of waiting) answer();
      }),
  });
  const { admin, zookeeper } = await clusterOf(master);
  const states = await Promise.all(["0", "1", "2", "3"].map((name) => admin.tableState(table(name))));
  expect(states).toEqual(["enabled", "disabled", "disabling", "enabling"]);
  expect([zookeeper.connections, master.connections]).toEqual([1, 1]);
});

test("a master that refuses connections is unreachable", async () => {
  const master = await listen(() => {});
  const { admin } = await clusterOf(master);
  master.close();
  expect(await failureOf(admin.info())).toMatchObject({
    failure: "unreachable",
    problem: `cannot reach the HBase master at ${master.address}: connection refused.`,
  });
});

test("a silent master times out, and the next call connects anew", async () => {
  const master = await listen(() => {});
  const { admin } = await clusterOf(master, { callTimeoutMs: 100 });
  for (const _ of [1, 2]) expect((await failureOf(admin.listTableNames())).failure).toBe("interrupted");
  await vi.waitFor(() => expect([master.connections, master.sockets.size]).toEqual([2, 0]), 10_000);
});

test.each([
  ["HTTP", Buffer.from("HTTP/1.1 400 Bad Request\r\n\r\n")],
  ["a huge length", int32(0x7fffffff)],
  ["an empty frame", int32(0)],
  ["a header of garbage", frame(Buffer.alloc(20, 0xff))],
  ["an answer to no call", frame(ResponseHeader.encodeDelimited({ callId: 99 }))],
  ["an answer without a body", frame(ResponseHeader.encodeDelimited({ callId: 1 }))],
  ["a body cut short", frame(ResponseHeader.encodeDelimited({ callId: 1 }), Buffer.from([50, 10]))],
])("%s is not HBase", async (_, bytes) => {
  const master = await listen((socket) => socket.once("data", () => socket.write(bytes)));
  const error = await failureOf((await clusterOf(master)).admin.listTableNames());
  expect(error).toMatchObject({ failure: "protocol", problem: expect.stringContaining(master.address) });
});

test("a connection that the server turns down fails with the server's reason", async () => {
  const refusal = new Thrown("org.apache.hadoop.hbase.security.AccessDeniedException", "Connection is unauthorized");
  const master = await listen((socket) => socket.once("data", () => socket.end(refusal.frame(0xffffffff))));
  const error = await failureOf((await clusterOf(master)).admin.info());
  expect(error).toMatchObject({ failure: "denied", problem: expect.stringContaining("Connection is unauthorized") });
});

test("an answer that breaks off is an error, never an empty list", async () => {
  const master = await listen((socket) => socket.once("data", () => socket.end(int32(100))));
  const error = await failureOf((await clusterOf(master)).admin.getTables([table("t")]));
  expect(error.failure).toBe("interrupted");
});

test("info is asked once a connection, and follows the address to another cluster", async () => {
  const asked = vi.fn(() => status("first"));
  const first = await fakeServer({ GetClusterStatus: asked, GetTableNames: (_, socket) => void socket.destroy() });
  const second = await fakeServer({ GetClusterStatus: () => status("second"), GetTableNames: () => ({}) });
  const { admin, zookeeper } = await clusterOf(first);
  await admin.info();
  expect(await admin.info()).toEqual({ clusterId: "first", version: "2.6.1" });
  expect(asked).toHaveBeenCalledOnce();

  Object.assign(zookeeper.znodes, znodesOf(second.port));
  expect(await admin.listTableNames()).toEqual([]);
  expect((await admin.info()).clusterId).toBe("second");
});

test("a master that is not active is looked up again", async () => {
  const backup = await fakeServer({ GetTableNames: () => new Thrown("a.ServerNotRunningYetException") });
  const active = await fakeServer({ GetTableNames: () => ({}) });
  const { admin, zookeeper } = await clusterOf(backup);
  expect((await failureOf(admin.listTableNames())).failure).toBe("busy");
  Object.assign(zookeeper.znodes, znodesOf(active.port));
  expect(await admin.listTableNames()).toEqual([]);
});

test("close frees the connection, and a later call makes another", async () => {
  const master = await fakeServer({ GetTableNames: () => ({}) });
  const { admin } = await clusterOf(master);
  await admin.listTableNames();
  admin.close();
  await vi.waitFor(() => expect(master.sockets.size).toBe(0), 10_000);
  expect(await admin.listTableNames()).toEqual([]);
});

test("a process waits for its calls, then exits without close", async () => {
  const master = await fakeServer({
    GetClusterStatus: () => new Promise((resolve) => setTimeout(resolve, 200, status("late"))),
  });
  const { zookeeper } = await clusterOf(master);
  const program = `
    const { NativeAdmin } = require("./provider/hbase/native/admin.ts");
    new NativeAdmin({ zookeeper: "${zookeeper.address}" }, { connectTimeoutMs: 600000, callTimeoutMs: 600000 })
      .info().then((info) => console.log(info.clusterId));`;
  const run = promisify(execFile)(process.execPath, ["--require", "tsx/cjs", "-e", program], { timeout: 25_000 });
  expect((await run).stdout).toBe("late\n");
});
