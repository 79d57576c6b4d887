import { expect, onTestFinished, test } from "vitest";
import { startSandbox } from "../../sandbox/sandbox";
import { openAdmin } from "../support/hbase";
import { pulumiProject } from "../support/pulumi";
import { Stack } from "../support/stack";

const VALUES = {
  "hfile.block.cache.size": "0.5",
  "hbase.regionserver.global.memstore.size": "0.3",
  "hbase.ipc.server.callqueue.read.ratio": "0.5",
  "hbase.ipc.server.callqueue.scan.ratio": "0.5",
  "hbase.rpc.timeout": "90000",
};

test("five parameters cost one real restart, which a table in the same run rides out", async () => {
  const sandbox = await startSandbox();
  onTestFinished(() => sandbox.stop());
  const project = await pulumiProject(undefined, sandbox.env);
  const tuning = (parameters) =>
    `const tuning = new hbase.InstanceParameters("tuning", { parameters: ${JSON.stringify(parameters)}, restart: "now" });`;

  project.program(tuning({ "hfile.block.cache.size": 0.5 }));
  expect(await project.refused("preview")).toContain("error[heap-budget]");

  // The second table is declared once the instance is down.
  project.program(`${tuning(VALUES)}
    new hbase.Table("early", { families: { d: {} } });
    const fs = require("fs");
    const whileDown = new Promise(function look(done) { fs.existsSync("down") ? done("late") : setTimeout(look, 50, done); });
    new hbase.Table("late", { name: whileDown, families: { d: {} } });
    exports.shares = tuning.handlerShares;
    exports.edition = hbase.getInstanceOutput().edition;`);
  const up = project.up();
  await expect.poll(() => sandbox.standIn.restarts, { timeout: 120_000 }).toBe(1);
  project.write("down", "");
  expect(await up).toMatch(/edition: "standard".*scan : 0.25/s);

  for (const [key, value] of Object.entries(VALUES)) expect(await sandbox.runningValue(key)).toBe(value);
  expect((await openAdmin(sandbox.zookeeper).listTableNames()).map(({ name }) => name).sort()).toEqual([
    "early",
    "late",
  ]);
  const overThrift = new Stack({ "hbase:instanceId": "ld-sandbox" }, sandbox.env);
  expect(await overThrift.up({ after: { families: { d: {} } } })).toEqual({ after: "create" });
  await project.up("--expect-no-changes", "--refresh");
  expect(sandbox.standIn.restarts).toBe(1);
  expect(await project.state()).not.toMatch(/sandbox-key|root-password/);
});
