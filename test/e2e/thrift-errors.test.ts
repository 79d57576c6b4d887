import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, inject, onTestFinished, test } from "vitest";
import { idleGateway } from "../support/gateways";
import { openAdmin, uniqueName } from "../support/hbase";
import { diagnostics, pulumiProject, STACK_TRACE } from "../support/pulumi";

const { zookeeper, thrift, env } = inject("sandbox");
const WRONG_PASSWORD = "not-the-database-password";

/** The checkpoint, with its backups and the history of updates. */
function backendFiles(backendUrl: string) {
  return readdirSync(join(fileURLToPath(backendUrl), ".pulumi"), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => readFileSync(join(entry.parentPath, entry.name), "utf8"));
}

test("a wrong password and a gateway that does nothing each give a clear error, and no password is kept", async () => {
  const project = await pulumiProject({ "hbase:instanceId": "ld-sandbox" });
  const native = openAdmin(zookeeper);
  const idle = await idleGateway(thrift);
  onTestFinished(idle.close);
  const shop = uniqueName("shop");
  const outputs = [];
  async function up(password, outcome, ...flags) {
    project.env.HBASE_PASSWORD = password;
    const { code, output } = await project.pulumi("up", "--yes", ...flags);
    expect(code === 0 ? "passes" : "fails", output).toBe(outcome);
    expect(output).not.toMatch(STACK_TRACE);
    outputs.push(output);
    return diagnostics(output);
  }
  const liveVersions = async () => {
    const tables = await native.getTables(["orders", "items"].map((name) => ({ namespace: shop, name })));
    return tables.map(({ name, families }) => [name, families.get("d").attributes.get("VERSIONS")]);
  };
  const orders = (versions, connection?) => `
    const { name: namespace } = new hbase.Namespace("${shop}");
    const connection = ${JSON.stringify(connection)};
    new hbase.Table("orders", { namespace, connection, families: { d: { versions: ${versions} } } });`;

  project.program(orders(1));
  expect(await up(WRONG_PASSWORD, "fails", "--skip-preview")).toMatch(
    new RegExp(`${shop}: the Thrift gateway at ${thrift} refused the login.*\\n\\s+help: .*HBASE_PASSWORD`),
  );

  await up(env.HBASE_PASSWORD, "passes", "--diff");
  expect(await liveVersions()).toEqual([["orders", "1"]]);

  project.program(`${orders(2, { thrift: idle.url })}
    new hbase.Table("items", { namespace, connection, families: { d: {} } });`);
  const ignored = await up(env.HBASE_PASSWORD, "fails", "--skip-preview", "--continue-on-error");
  for (const table of ["orders", "items"]) {
    expect(ignored).toMatch(new RegExp(`${shop}:${table}: the server reported success .* did not\\.\\n\\s+help: `));
  }
  expect(idle.calls.filter((call) => /^(create|modify)/.test(call)).sort()).toEqual([
    "createTable",
    "modifyColumnFamily",
  ]);
  expect(await liveVersions()).toEqual([["orders", "1"]]);

  const [state, files] = [await project.state(), backendFiles(project.env.PULUMI_BACKEND_URL).join("\n")];
  for (const kept of [state, files]) expect(kept).toContain(`${shop}:orders`);
  for (const text of [...outputs, state, files]) {
    expect(text).not.toContain(env.HBASE_PASSWORD);
    expect(text).not.toContain(WRONG_PASSWORD);
  }
});
