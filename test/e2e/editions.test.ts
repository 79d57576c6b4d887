import { expect, inject, onTestFinished, test } from "vitest";
import { startSandbox } from "../../sandbox/sandbox";
import { readFromCheckout } from "../support/checkout";
import { soon } from "../support/deadlines";
import { openAdmin } from "../support/hbase";
import { pulumiProject } from "../support/pulumi";

const ORDERS = { namespace: "shop", name: "orders" };

async function sandboxOf(release) {
  if (release === "2.6") return inject("sandbox");
  const sandbox = await startSandbox({ release });
  onTestFinished(() => sandbox.stop());
  return sandbox;
}

test.each([
  ["2.6", "hb-sandbox", "LZ4"],
  ["2.6", "ld-sandbox", "LZ4"],
  ["2.0", "hb-sandbox", "GZ"],
  ["1.1", "hb-sandbox", "GZ"],
])("the example goes through up, alter, refresh and destroy on HBase %s as %s", async (release, instanceId, codec) => {
  const { env, zookeeper } = await sandboxOf(release);
  const admin = openAdmin(zookeeper);
  const family = async () => (await admin.getTables([ORDERS]))[0].families.get("d");
  const project = await pulumiProject({ "hbase:instanceId": instanceId, "shop:compression": codec }, env);
  project.useExample("shop");

  const steps = /prints the steps.*?```text\n(.*?)```/s.exec(readFromCheckout("README.md"))[1];
  const created = await project.up();
  for (const line of steps.trim().split("\n")) expect(created).toContain(line.replace("LZ4", codec));
  expect((await family()).attributes.get("COMPRESSION")).toBe(codec);
  expect((await admin.getRegions([ORDERS]))[0]).toHaveLength(16);

  project.edit("index.ts", "versions: 3", "versions: 5");
  project.edit("index.ts", "namespace: shop.name,", "namespace: shop.name, deletionProtection: false,");
  expect(await project.up()).toContain("d.versions: 3 -> 5");
  const altered = await family();
  expect(altered.attributes.get("VERSIONS")).toBe("5");

  altered.attributes.set("VERSIONS", "4");
  await admin.modifyFamily(ORDERS, "d", altered, soon());
  expect(await project.must("refresh", "--yes", "--skip-preview")).toMatch(/1 updated\s+3 unchanged/);

  await project.must("destroy", "--yes", "--skip-preview");
  expect((await admin.listNamespaces()).map(({ name }) => name)).not.toContain("shop");
});
