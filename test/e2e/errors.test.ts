import { expect, test } from "vitest";
import { closedAddress } from "../../sandbox/loopback";
import { uniqueName, useHBase } from "../support/hbase";
import { pulumiProject, STACK_TRACE } from "../support/pulumi";

const { admin } = useHBase();
const occurrences = (text, part) => text.split(part).length - 1;

test("three broken tables: one preview shows every error once, and --skip-preview writes none", async () => {
  const project = await pulumiProject();
  const shop = uniqueName("shop");
  project.program(`
    const { name: namespace } = new hbase.Namespace("${shop}");
    const typo = new hbase.Table("typo", { namespace, families: { d: { compresion: "LZ4", versions: 100 } } });
    new hbase.Table("value", { namespace, families: { d: { ttl: "3m" } } });
    new hbase.Table("rule", { namespace, families: { d: { minVersions: 1, versions: 2 } }, attributes: { after: typo.name } });`);
  const errors = [
    `error[invalid-input] ${shop}:typo families.d.compresion`,
    'did you mean "compression"?',
    `error[too-many-versions] ${shop}:typo`,
    '"3m" is ambiguous',
    `error[min-versions-needs-ttl] ${shop}:rule`,
  ];
  for (const command of [["preview"], ["up", "--yes", "--skip-preview"]]) {
    const output = await project.refused(...command);
    expect(
      errors.map((error) => occurrences(output, error)),
      output,
    ).toEqual(errors.map(() => 1));
    expect(output).not.toMatch(STACK_TRACE);
  }
  expect((await admin.listTableNames()).filter(({ namespace }) => namespace === shop)).toEqual([]);
});

test("an unreachable cluster gives the resource, the cause and the way out", async () => {
  const address = await closedAddress();
  const project = await pulumiProject({ "hbase:zookeeper": address });
  project.program('new hbase.Table("orders", { families: { d: {} } });');
  const output = await project.refused("up", "--yes", "--skip-preview");
  expect(output).toMatch(new RegExp(`default:orders: .*${address}.*\\n\\s+help: `));
  expect(output).not.toMatch(STACK_TRACE);
});

test("wrong keys do too, at up and at refresh, and no key is shown", async () => {
  const project = await pulumiProject();
  project.program(`new hbase.Namespace("${uniqueName("keys")}");`);
  const right = { ...project.env };
  const withWrongKeys = async (command) => {
    project.env.ALIBABA_CLOUD_ACCESS_KEY_SECRET = "wrong-key-secret";
    const output = await project.refused(command, "--yes", "--skip-preview");
    expect(output).toMatch(/keys_\w+: .*SignatureDoesNotMatch.*\n\s+help: /);
    expect(output).not.toMatch(STACK_TRACE);
    expect(output).not.toMatch(/key-secret|sandbox-key-id/);
    Object.assign(project.env, right);
  };
  await withWrongKeys("up");
  await project.up();
  await withWrongKeys("refresh");
});
