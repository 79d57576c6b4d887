import { expect, onTestFinished, vi } from "vitest";
import { z } from "zod";
import { startStandIn } from "../../../sandbox/stand-in";
import { ask, clientOf, failureOf, test } from "../cloud/support";

const ID = "hb-sandbox";
const KEY = "hbase.rpc.timeout";

const call = (standIn, action, parameters = {}) =>
  clientOf(standIn, { retries: 0 }).call(action, { ClusterId: ID, ...parameters }, z.looseObject({}));
const modify = (standIn, key, ConfigureValue, Restart = false) =>
  call(standIn, "ModifyInstanceServiceConfig", {
    ConfigureName: `hbase#hbase-site.xml#${key}`,
    ConfigureValue,
    Restart,
  });
const status = async (standIn) => (await ask(clientOf(standIn))).Status;
const outcome = (work) =>
  work.then(
    () => "ok",
    (error) => error.code,
  );

async function outcomes(standIn, count) {
  const codes = [];
  while (codes.length < count) codes.push(await outcome(call(standIn, "DescribeInstance")));
  return codes;
}

test.for([
  ["hbase.absent", "1", "InvalidConfigureName"],
  [KEY, "29999", "InvalidConfigureValue"],
  [KEY, "30000", "ok"],
  [KEY, "30000.5", "InvalidConfigureValue"],
  ["hbase.client.keyvalue.maxsize", "52428800", "ok"],
  ["hbase.client.keyvalue.maxsize", "52428801", "InvalidConfigureValue"],
  ["hbase.regionserver.global.memstore.size", "0.51", "InvalidConfigureValue"],
  ["hbase.exporter.enabled", "true", "ok"],
  ["hbase.exporter.enabled", "yes", "InvalidConfigureValue"],
  ["hfile.block.cache.size", "0.6", "ok"],
])("answers %s = %s with %s", async ([key, value, code], { standIn }) => {
  expect(await outcome(modify(standIn, key, value))).toBe(code);
  expect(standIn.parameters(ID)[key] === value).toBe(code === "ok");
});

test("swaps the meanings of PageNumber and PageSize on request", async ({ standIn }) => {
  const page = () => call(standIn, "ListInstanceServiceConfigurations", { PageNumber: 2, PageSize: 5 });
  expect(await page()).toMatchObject({ PageNumber: 2, ConfigureList: { Config: { length: 5 } } });
  standIn.behaviour.swapsPaging = true;
  expect(await page()).toMatchObject({ PageNumber: 5, ConfigureList: { Config: { length: 2 } } });
});

test("restarts the server with the written values, and takes no change meanwhile", async () => {
  let finish = () => {};
  const restart = vi.fn((_site) => new Promise<void>((resolve) => (finish = resolve)));
  const standIn = await startStandIn({ zookeeper: "zk", restart });
  onTestFinished(() => standIn.stop());
  standIn.setParameter(ID, KEY, "90000");
  await call(standIn, "RestartInstance");
  expect(restart).toHaveBeenCalledExactlyOnceWith(expect.objectContaining({ [KEY]: "90000" }));
  expect(await status(standIn)).toBe("RESTARTING");
  expect(await outcome(modify(standIn, KEY, "70000"))).toBe("Instance.InvalidStatus");
  expect(await outcome(call(standIn, "RestartInstance"))).toBe("Instance.InvalidStatus");
  finish();
  expect(await status(standIn)).toBe("ACTIVATION");
  expect(standIn.restarts).toBe(1);
});

test("shows a failed restart, and can be repaired", async () => {
  const restart = vi.fn().mockRejectedValueOnce(new Error("no heap")).mockResolvedValue(undefined);
  const standIn = await startStandIn({ zookeeper: "zk", restart });
  onTestFinished(() => standIn.stop());
  await call(standIn, "RestartInstance");
  expect(await status(standIn)).toBe("RESTART_FAILED");
  await modify(standIn, KEY, "70000", true);
  expect(await status(standIn)).toBe("ACTIVATION");
});

test("can be slow to show a restart", async ({ standIn }) => {
  Object.assign(standIn.behaviour, { restartDelayMs: 1000, restartMs: 60_000 });
  await call(standIn, "RestartInstance");
  expect(await status(standIn)).toBe("ACTIVATION");
  await expect.poll(() => status(standIn), { timeout: 5000 }).toBe("RESTARTING");
});

test("can be busy after a write", async ({ standIn }) => {
  standIn.behaviour.busyAfterModifyMs = 1000;
  await modify(standIn, KEY, "70000");
  expect(await outcome(modify(standIn, KEY, "80000"))).toBe("Instance.InvalidStatus");
  await expect.poll(() => status(standIn), { timeout: 5000 }).toBe("ACTIVATION");
});

test("lets requests through before a fault", async ({ standIn }) => {
  standIn.inject({ code: "Throttling" }, { skip: 2 });
  expect(await outcomes(standIn, 4)).toEqual(["ok", "ok", "Throttling", "ok"]);
});

test.for([true, false])("fails a write with afterRunning %s", async (afterRunning, { standIn }) => {
  standIn.inject("reset", { afterRunning });
  await failureOf(modify(standIn, KEY, "70000"));
  expect(standIn.parameters(ID)[KEY]).toBe(afterRunning ? "70000" : "60000");
});

test("makes the same chaos from the same seed", async ({ standIn }) => {
  standIn.chaos(0.5, 7);
  const first = await outcomes(standIn, 80);
  const kinds = ["ok", "Throttling.User", "ServiceUnavailable", "InternalError", "ECONNRESET", "GarbledAnswer"];
  expect(new Set(first)).toEqual(new Set(kinds));
  expect(Math.abs(first.filter((code) => code === "ok").length - 40)).toBeLessThan(12);
  standIn.chaos(0.5, 7);
  expect(await outcomes(standIn, 20)).toEqual(first.slice(0, 20));
  standIn.chaos(0.5, 8);
  expect(await outcomes(standIn, 20)).not.toEqual(first.slice(0, 20));
});
