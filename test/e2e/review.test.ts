import { expect, onTestFinished, test } from "vitest";
import { startStandIn } from "../../sandbox/stand-in";
import { CLI } from "../support/cli";
import { useHBase } from "../support/hbase";
import { pulumiProject } from "../support/pulumi";
import { workflowCommands } from "../support/workflows";

const { shell, ns, zookeeper } = useHBase();

const outline = (entries) =>
  entries
    .map(({ resource, action, findings }) => {
      const errors = findings.filter(({ level }) => level === "error").map(({ rule }) => rule);
      return [resource, action, ...errors].join(" ");
    })
    .sort();

test("a real preview lists every refusal, and keeps drift apart without writing state or showing a secret", async () => {
  const project = await pulumiProject();
  const declare = (tables) =>
    project.program(
      Object.entries(tables)
        .map(([name, args]) => `new hbase.Table("${name}", { namespace: "${ns}", ${args} });`)
        .join("\n"),
    );
  const ttl = (days) => `families: { d: { ttl: "${days}d" } }`;
  const secret = (value) => `${ttl(30)}, attributes: { token: pulumi.secret("${value}") }`;
  const review = async (...flags) => {
    const { code, stdout, output } = await project.run(process.execPath, CLI, "review", "--format=json", ...flags);
    expect(output).not.toContain("s3cret");
    expect(code, output).toBeLessThan(2);
    return { code, ...JSON.parse(stdout) };
  };

  const applied = { a: ttl(30), b: ttl(30), removed: ttl(30), hidden: secret("s3cret-1") };
  declare(applied);
  await project.up();
  const state = await project.state();
  Object.assign(project.env, { STACK: "dev", GITHUB_STEP_SUMMARY: "summary.md" });
  const nightlyChecks = workflowCommands.filter((line) => line.includes("--refresh"));
  const quiet = await Promise.all(nightlyChecks.map((line) => project.run("sh", "-ec", line)));
  expect(quiet).toMatchObject([{ code: 0 }, { code: 0, stdout: expect.stringMatching(/^No changes/) }]);

  await shell.run(`create '${ns}:taken', 'd'; alter '${ns}:b', NAME => 'd', TTL => 31536000`);

  declare({ a: ttl(7), b: ttl(60), taken: ttl(30), hidden: secret("s3cret-2") });
  const refused = await review("--stack", "dev");
  expect([refused.code, refused.name, outline(refused.changes)]).toEqual([
    1,
    "shop/dev",
    [
      "a change data-loss",
      "b change data-loss",
      "hidden change",
      "removed drop deletion-protection",
      "taken create refused",
    ],
  ]);
  expect(refused.changes.find(({ resource }) => resource === "b")).toMatchObject({
    line: 3,
    findings: expect.arrayContaining([
      expect.objectContaining({ message: expect.stringMatching(/365d->60d.*At stake/s) }),
    ]),
  });

  await shell.run(`alter '${ns}:hidden', METADATA => { 'token' => 's3cret-3' }`);
  declare(applied);
  const nightly = await review("--refresh", "--expect-no-changes");
  expect([nightly.code, nightly.changes, outline(nightly.drift)]).toEqual([1, [], ["b change", "hidden change"]]);
  expect(nightly.drift[0]).toMatchObject({
    risk: "destructive",
    differences: [{ path: "families.d.ttl", before: "30d", after: "365d" }],
  });
  expect(await project.state()).toBe(state);

  project.program('throw new Error("it is broken");');
  expect(await project.run(process.execPath, CLI, "review")).toMatchObject({
    code: 2,
    output: expect.stringContaining("it is broken"),
  });
});

test("a real preview follows parents and transformations, and finds unchanged parameters unchanged", async () => {
  const standIn = await startStandIn({ zookeeper });
  onTestFinished(() => standIn.stop());
  const project = await pulumiProject(undefined, standIn.env);
  const declare = (isAfter) =>
    project.program(`
      const either = (before, after) => (${isAfter} ? after : before);
      const table = (d = {}, rest = {}) => ({ namespace: "${ns}", families: { d }, ...rest });
      const parent = new pulumi.ComponentResource("x:y:Z", "z");
      new hbase.InstanceParameters("tuning", { parameters: { "hbase.regionserver.thread.compaction.large": 2 } });
      new hbase.Table("moved", table({}, { adopt: true }), either({}, { parent }));
      new hbase.Table("aliased", table(), either({}, { parent, aliases: [{ parent: pulumi.rootStackResource }] }));
      new hbase.Table("capped", table(), { transformations: [({ props, opts }) => ({ props: { ...props, ...table({ ttl: "9d" }) }, opts })] });
      new hbase.Table("shortened", table({ ttl: pulumi.secret(either("7777d", "6666d")) }));
      new hbase.Table("kept", table({ ttl: pulumi.secret("7777d"), versions: either(1, 2) }));`);
  declare(false);
  await project.up();
  declare(true);
  const { stdout, output } = await project.run(process.execPath, CLI, "review", "--format=json");
  expect(output).not.toMatch(/7777|6666|forever/i);
  expect(stdout, output).not.toBe("");
  expect(outline(JSON.parse(stdout).changes)).toEqual([
    "kept change",
    "moved change renamed-resource",
    "shortened change data-loss",
  ]);

  await project.must("config", "set", "--secret", "hbase:zookeeper", zookeeper);
  const readdressed = await project.run(process.execPath, CLI, "review");
  expect(readdressed.output).toContain("connection.zookeeper: (none) -> [secret]");
  expect(readdressed.output).not.toContain(zookeeper);
});
