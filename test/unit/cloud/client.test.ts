import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describe, expect } from "vitest";
import { z } from "zod";
import type { Fault } from "../../../sandbox/stand-in";
import { ask, clientOf, dump, failureOf, Status, test, write } from "./support";

describe("a call", () => {
  test("is a signed POST with the region, and keeps only the fields asked for", async ({ standIn }) => {
    const parameters = { ClusterId: "hb-sandbox", Odd: "a b*~'(é)+/表", Restart: false, Absent: undefined };
    expect(await clientOf(standIn).call("DescribeInstance", parameters, Status)).toEqual({ Status: "ACTIVATION" });
    expect(standIn.calls).toMatchObject([
      { method: "POST", parameters: { RegionId: "cn-hangzhou", Odd: parameters.Odd, Restart: "false" } },
    ]);
    expect(standIn.calls[0].parameters).not.toHaveProperty("Absent");
  });

  test("reads a long number as its digits", async ({ standIn }) => {
    standIn.inject({ body: '{"RequestId":"R-1","Id":12345678901234567890}' });
    const answer = await clientOf(standIn).call("DescribeInstance", {}, z.object({ Id: z.string() }));
    expect(answer).toEqual({ Id: "12345678901234567890" });
  });

  test("names the fields of an answer of the wrong shape, and no value", async ({ standIn }) => {
    standIn.inject({ body: '{"RequestId":"R-1","Status":7,"InitialRootPassword":"hunter2"}' });
    const error = await failureOf(ask(clientOf(standIn)));
    expect(error).toMatchObject({ code: "UnexpectedAnswer", requestId: "R-1", transient: false });
    expect(error.problem).toContain("Status");
    expect(dump(error)).not.toContain("hunter2");
  });
});

describe("retries", () => {
  const refusals: [string, Fault][] = [
    ["Throttling", { code: "Throttling" }],
    ["Throttling.User", { code: "Throttling.User" }],
  ];
  const doubtful: [string, Fault][] = [
    ["InternalError", { code: "InternalError", status: 500 }],
    ["an unknown code with 503", { code: "Surprise", status: 503 }],
    ["a 500 that looks like success", { body: '{"RequestId":"R-1","Status":"WRONG"}', status: 500 }],
    ["HTML", { body: "<html>Bad gateway</html>", status: 502 }],
    ["an empty body", { body: "" }],
    ["null", { body: "null" }],
    ["foreign JSON", { body: '{"Status":"WRONG"}' }],
    ["a reset", "reset"],
    ["silence", "hang"],
    ["half an answer", "stall"],
  ];

  test.for([...refusals, ...doubtful])("get past %s", async ([, fault], { standIn }) => {
    standIn.inject(fault);
    expect(await ask(clientOf(standIn, { timeoutMs: 1000 }))).toEqual({ Status: "ACTIVATION" });
    expect(standIn.calls).toHaveLength(2);
  });

  test.for(refusals)("repeat an unsafe call after %s", async ([, fault], { standIn }) => {
    standIn.inject(fault, { times: 2 });
    await ask(clientOf(standIn), { idempotent: false });
    expect(standIn.calls).toHaveLength(3);
  });

  test.for(doubtful)("never repeat an unsafe call after %s", async ([, fault], { standIn }) => {
    standIn.inject(fault);
    const error = await failureOf(ask(clientOf(standIn, { timeoutMs: 1000 }), { idempotent: false }));
    expect(error).toMatchObject({ transient: true, mayHaveRun: true });
    expect(standIn.calls).toHaveLength(1);
  });

  test("back off, and end with the last error", async ({ standIn }) => {
    standIn.inject({ code: "Throttling" }, { times: Number.POSITIVE_INFINITY });
    const start = performance.now();
    const error = await failureOf(ask(clientOf(standIn, { retries: 3, backoffMs: 40 })));
    expect(performance.now() - start).toBeGreaterThan(270);
    expect(error).toMatchObject({ code: "Throttling", transient: true, unreachable: false });
    expect(standIn.calls).toHaveLength(4);
  });

  test("are off for a quick client", async ({ standIn }) => {
    standIn.inject("hang");
    const error = await failureOf(ask(clientOf(standIn, { quick: true })));
    expect(error).toMatchObject({ code: "Timeout", unreachable: true });
    expect(error.problem).toContain("in 4 s");
    expect(standIn.calls).toHaveLength(1);
  });
});

describe("an error", () => {
  test.for([
    ["Forbidden.RAM", "allow hbase:DescribeInstance"],
    ["InvalidTimeStamp.Expired", "clock"],
    ["InvalidAccessKeyId.Inactive", "ALIBABA_CLOUD_ACCESS_KEY_ID"],
    ["Instance.InvalidStatus", "wait until"],
    ["Surprise", "request id"],
  ])("of code %s is final and says what to do", async ([code, help], { standIn }) => {
    standIn.inject({ code });
    const error = await failureOf(ask(clientOf(standIn)));
    expect(error).toMatchObject({ code, transient: false, mayHaveRun: false, help: expect.stringContaining(help) });
    expect(error.message).toContain(`(request ${error.requestId})`);
    expect(standIn.calls).toHaveLength(1);
  });

  test("tells a closed port from an answer", async ({ standIn }) => {
    await standIn.stop();
    const error = await failureOf(ask(clientOf(standIn)));
    expect(error).toMatchObject({ code: "ECONNREFUSED", transient: true, unreachable: true, mayHaveRun: false });
  });

  const env = {
    ALICLOUD_ACCESS_KEY: "STS.zq-id",
    ALICLOUD_SECRET_KEY: "zq-secret",
    ALICLOUD_SECURITY_TOKEN: "zq+token/==",
  };
  const echo = "STS.zq-id zq-secret zq+token/== zq%2Btoken%2F%3D%3D zq%252Btoken%252F%253D%253D Signature=zq zq%21pw";

  test.for<[string, Fault | undefined]>([
    ["SignatureDoesNotMatch", undefined],
    ["Echo", { code: "Echo", message: echo }],
    ["GarbledAnswer", { body: echo }],
    ["ECONNRESET", "reset"],
    ["Timeout", "hang"],
  ])("of code %s holds no credential", async ([code, fault], { standIn }) => {
    standIn.keys.set(env.ALICLOUD_ACCESS_KEY, { secret: "another" });
    if (fault) standIn.inject(fault);
    const client = clientOf(standIn, { env, quick: true, timeoutMs: 1000 });
    const error = await failureOf(client.call("CreateAccount", { AccountPassword: "zq!pw" }, Status));
    expect(error.code).toBe(code);
    expect(error).not.toHaveProperty("cause");
    expect(dump([error, client])).not.toMatch(/zq|SignatureNonce/);
  });
});

test("under Node, libraries load only on use, and the process ends by itself", async ({ standIn, home }) => {
  const key = `access_key_id=sandbox-key-id\naccess_key_secret=${standIn.env.ALIBABA_CLOUD_ACCESS_KEY_SECRET}`;
  write(home, ".alibabacloud/credentials", `[default]\ntype=access_key\n${key}`);
  standIn.inject("reset");
  const program = `
    const { CloudClient } = require("./provider/cloud/client.ts");
    const { describeInstance } = require("./provider/cloud/instances.ts");
    const loaded = () => ["pop-core", "@alicloud/credentials", "proxy-agent"].filter((name) =>
      Object.keys(require.cache).some((path) => path.includes(name)));
    const client = new CloudClient({ get() {}, env: process.env }, "cn-hangzhou", { backoffMs: 1, timeoutMs: 60000 });
    const before = loaded();
    describeInstance(client, "hb-sandbox").then(({ id }) => console.log(JSON.stringify([before, id, loaded()])));`;
  const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", "-e", program], {
    env: { ...process.env, ALIBABA_CLOUD_ENDPOINT_HBASE: standIn.url },
    timeout: 25_000,
  });
  expect(JSON.parse(stdout)).toEqual([[], "hb-sandbox", ["pop-core", "@alicloud/credentials"]]);
});
