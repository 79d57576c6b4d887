import { expect, test, vi } from "vitest";
import { parseEnsemble } from "../../../../provider/hbase/native/address";
import { frame } from "../../../../provider/hbase/native/framing";
import { findMaster } from "../../../../provider/hbase/native/locate";
import { closedAddress } from "../../../../sandbox/loopback";
import { adminAt, failureOf } from "./cluster";
import { fakeZooKeeper, int32, listen, serverZnode, ZOOKEEPER_GREETING, znodesOf } from "./peers";

test.each([
  ["a", ["a:2181"]],
  [" a:1, b:2,", ["a:1", "b:2"]],
  ["a,b:7", ["a:7", "b:7"]],
  ["[::1]:7", ["::1:7"]],
])("the ensemble %j is %j", (text, members) => {
  expect(parseEnsemble(text).map(({ host, port }) => `${host}:${port}`)).toEqual(members);
});

test.each(["", "a:0", "a:70000", "a:x", "a:2181/hbase", "a/hbase", "http://a:1"])("%j is no ensemble", (text) => {
  expect(() => parseEnsemble(text)).toThrow(/is not a ZooKeeper address/);
});

test("a look-up closes its session and its socket", async () => {
  const zookeeper = await fakeZooKeeper(znodesOf(16000));
  expect(await findMaster({ zookeeper: zookeeper.address }, 600_000)).toEqual({ host: "127.0.0.1", port: 16000 });
  expect(zookeeper.sessions).toEqual({ opened: 1, closed: 1 });
  await vi.waitFor(() => expect(zookeeper.sockets.size).toBe(0), 10_000);
});

test("one working member is enough, and the silent one is let go", async () => {
  const silent = await listen(() => {});
  const working = await fakeZooKeeper(znodesOf(16000));
  const zookeeper = [silent.address, await closedAddress(), working.address].join();
  expect(await findMaster({ zookeeper }, 600_000)).toMatchObject({ port: 16000 });
  await vi.waitFor(() => expect([silent.connections, silent.sockets.size]).toEqual([1, 0]), 10_000);
});

test("a refusal names the address and the way out", async () => {
  const address = await closedAddress();
  const error = await failureOf(adminAt(address).info());
  expect(error).toMatchObject({
    failure: "unreachable",
    problem: `cannot reach ZooKeeper at ${address}: connection refused.`,
    help: expect.stringMatching(/VPC.*whitelist/),
  });
});

test("silence is unreachable, with each member's reason", async () => {
  const [silent, closed] = [await listen(() => {}), await closedAddress()];
  const error = await failureOf(adminAt(`${closed},${silent.address}`, { connectTimeoutMs: 1000 }).info());
  expect(error.failure).toBe("unreachable");
  expect(error.problem).toContain(`${closed}: connection refused; ${silent.address}: no answer in 1 s`);
});

test("a peer that hangs up is unreachable, and is not dialled again", async () => {
  const peer = await listen((socket) => socket.end());
  expect((await failureOf(adminAt(peer.address).info())).failure).toBe("unreachable");
  expect(peer.connections).toBe(1);
});

const reply = (xid: number, ...body: Buffer[]) => frame(int32(xid), Buffer.alloc(8), int32(0), ...body);

test.each([
  ["HTTP", [Buffer.from("HTTP/1.1 400 Bad Request\r\n\r\n")]],
  ["a huge length", [int32(0x7fffffff)]],
  ["a negative length", [int32(-4)]],
  ["a short greeting", [frame(Buffer.from("hi"))]],
  ["a short reply", [ZOOKEEPER_GREETING, frame(Buffer.from("hi"))]],
  ["a reply to nothing", [ZOOKEEPER_GREETING, reply(9, int32(0))]],
  ["data longer than its reply", [ZOOKEEPER_GREETING, reply(1, int32(0x7fffffff))]],
])("%s is not ZooKeeper", async (_, bytes) => {
  const peer = await listen((socket) => socket.write(Buffer.concat(bytes)));
  const error = await failureOf(adminAt(peer.address).info());
  expect(error).toMatchObject({ failure: "protocol", problem: expect.stringContaining(peer.address) });
});

test.each([
  ["a wrong znode", {}, "refused", /no HBase under the znode \/hbase/],
  ["a stopped cluster", { "/hbase/hbaseid": Buffer.from("id") }, "unreachable", /no active HBase master/],
  ["a foreign znode", { "/hbase/master": Buffer.from("hello") }, "protocol", /does not hold/],
  ["an impossible port", { "/hbase/master": serverZnode(70000) }, "protocol", /does not hold/],
  ["a guarded znode", { "/hbase/master": -102 }, "denied", /\/hbase\/master/],
])("%s says so", async (_, znodes, failure, problem) => {
  const zookeeper = await fakeZooKeeper(znodes);
  const error = await failureOf(adminAt(zookeeper.address).info());
  expect(error).toMatchObject({ failure, problem: expect.stringMatching(problem) });
});

test("another parent znode is followed, and a malformed one refused", async () => {
  const { address } = await fakeZooKeeper({ "/a/b/master": serverZnode(7) });
  expect(await findMaster({ zookeeper: address, znode: "/a/b/" }, 600_000)).toMatchObject({ port: 7 });
  await expect(findMaster({ zookeeper: address, znode: "a" }, 600_000)).rejects.toThrow(/not a znode's path/);
});
