import { randomUUID } from "node:crypto";
import { afterEach, beforeEach, expect, test } from "vitest";
import { type StandIn, startStandIn } from "../../../sandbox/stand-in";
import { sign, stringToSign } from "../../../sandbox/stand-in/authenticate";

let standIn: StandIn;
beforeEach(async () => {
  standIn = await startStandIn({ zookeeper: "zk1:2182,zk2" });
});
afterEach(() => standIn.stop());

const timestamp = (minutes: number) => new Date(Date.now() + minutes * 60_000).toISOString().replace(/\.\d+/, "");

async function get(changes: Record<string, string> = {}, secret = standIn.env.ALIBABA_CLOUD_ACCESS_KEY_SECRET) {
  const parameters = {
    Action: "DescribeInstance",
    Version: "2019-01-01",
    ClusterId: "hb-sandbox",
    AccessKeyId: standIn.env.ALIBABA_CLOUD_ACCESS_KEY_ID,
    SignatureMethod: "HMAC-SHA1",
    SignatureVersion: "1.0",
    SignatureNonce: randomUUID(),
    Timestamp: timestamp(0),
    ...changes,
  };
  const Signature = sign(stringToSign("GET", parameters), secret);
  const response = await fetch(`${standIn.url}/?${new URLSearchParams({ ...parameters, Signature })}`);
  return { status: response.status, ...(await response.json()) };
}

test("sorts and encodes the string to sign", () => {
  expect(stringToSign("GET", { b: "é *~", A: "1", Signature: "x" })).toBe("GET&%2F&A%3D1%26b%3D%25C3%25A9%2520%252A~");
});

test("serves the sandbox instance, root password included", async () => {
  const InitialRootPassword = expect.any(String);
  expect(await get()).toMatchObject({ status: 200, Engine: "hbase", MajorVersion: "2.0", InitialRootPassword });
  expect((await get({ Action: "DescribeEndpoints" })).ConnAddrs.ConnAddrInfo).toEqual([
    { ConnType: "zkConn", ConnAddr: "zk1", ConnAddrPort: "2182", NetType: "2" },
    { ConnType: "zkConn", ConnAddr: "zk2", ConnAddrPort: "2181", NetType: "2" },
  ]);
  expect(standIn.calls.map((call) => call.action)).toEqual(["DescribeInstance", "DescribeEndpoints"]);
});

test("serves the other editions only when it is given a Thrift gateway", async () => {
  const lindorm = { Version: "2020-06-15", Action: "GetLindormInstance", InstanceId: "ld-lindorm" };
  expect((await get({ ClusterId: "ld-sandbox" })).Code).toBe("Instance.NotFound");
  expect((await get(lindorm)).Code).toBe("Lindorm.Errorcode.InstanceNotFound");
  await standIn.stop();
  standIn = await startStandIn({ zookeeper: "zk", thrift: "http://127.0.0.1:19190" });
  expect(await get({ ClusterId: "ld-sandbox" })).toMatchObject({ Engine: "hbaseue", ColdStorageStatus: "open" });
  expect(await get(lindorm)).toMatchObject({ ServiceType: "lindorm", EnableLProxy: true });
  expect((await get({ ClusterId: "ld-lindorm" })).Code).toBe("Instance.NotFound");
});

test.each([
  ["1.1", "1.1"],
  ["2.0", "2.0"],
  ["2.6", "2.0"],
])("calls HBase %s generation %s", async (version, MajorVersion) => {
  await standIn.stop();
  standIn = await startStandIn({ zookeeper: "zk", version });
  expect(await get()).toMatchObject({ MajorVersion });
});

test("refuses an action that is denied, and no other", async () => {
  standIn.denied.add("DescribeEndpoints");
  expect(await get({ Action: "DescribeEndpoints" })).toMatchObject({ status: 403, Code: "Forbidden.RAM" });
  expect((await get()).status).toBe(200);
});

test.each([
  [{ AccessKeyId: "other" }, "InvalidAccessKeyId.NotFound"],
  [{ Timestamp: timestamp(-20) }, "InvalidTimeStamp.Expired"],
  [{ Timestamp: timestamp(20) }, "InvalidTimeStamp.Expired"],
  [{ Timestamp: "today" }, "InvalidTimeStamp.Format"],
  [{ SignatureMethod: "MD5" }, "InvalidSignatureMethod"],
  [{ SignatureNonce: "" }, "MissingSignatureNonce"],
  [{ Version: "2014-05-26" }, "InvalidVersion"],
  [{ Action: "toString" }, "InvalidAction.NotFound"],
  [{ ClusterId: "" }, "MissingClusterId"],
  [{ ClusterId: "hb-gone" }, "Instance.NotFound"],
  [{ RegionId: "cn-beijing" }, "Instance.NotFound"],
])("refuses request %# with its code", async (changes, Code) => {
  expect(await get(changes)).toMatchObject({ Code, RequestId: expect.any(String) });
});

test("repeats the string to sign when the secret is wrong", async () => {
  const answer = await get({}, "wrong");
  expect(answer).toMatchObject({ status: 400, Code: "SignatureDoesNotMatch" });
  expect(answer.Message).toContain("string to sign is:GET&%2F&AccessKeyId%3Dsandbox-key-id%26");
});

test("takes a nonce once", async () => {
  expect((await get({ SignatureNonce: "n" })).status).toBe(200);
  expect((await get({ SignatureNonce: "n" })).Code).toBe("SignatureNonceUsed");
});

test("takes a temporary key only with its token, and until it expires", async () => {
  const using = (SecurityToken: string) => get({ AccessKeyId: "STS.1", SecurityToken }, "s");
  standIn.keys.set("STS.1", { secret: "s", token: "t" });
  expect((await using("t")).status).toBe(200);
  expect((await using("")).Code).toBe("MissingSecurityToken");
  expect((await using("u")).Code).toBe("InvalidSecurityToken.MismatchWithAccessKey");
  standIn.keys.set("STS.1", { secret: "s", token: "t", expiresAt: new Date(0) });
  expect((await using("t")).Code).toBe("InvalidSecurityToken.Expired");
});

test("plays a fault only for its action, and as often as asked", async () => {
  standIn.inject({ code: "Throttling" }, { action: "DescribeEndpoints", times: 2 });
  const statuses = [(await get()).status];
  for (let i = 0; i < 3; i++) statuses.push((await get({ Action: "DescribeEndpoints" })).status);
  expect(statuses).toEqual([200, 400, 400, 200]);
});
