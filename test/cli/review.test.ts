import { mkdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHECKOUT } from "../../sandbox/project";
import { offlineProject } from "../support/cli";
import { workflowCommands } from "../support/workflows";

const GIT = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  ...Object.fromEntries(
    ["AUTHOR", "COMMITTER"].flatMap((role) => [
      [`GIT_${role}_NAME`, "test"],
      [`GIT_${role}_EMAIL`, "test@example.invalid"],
    ]),
  ),
};
const program = (args) => `const hbase = require("pulumi-apsaradb-hbase");\nnew hbase.Table("orders", ${args});\n`;
const withTtl = (ttl) => program(`{ families: { d: { ttl: "${ttl}" } } }`);

async function repository(files) {
  const project = offlineProject({ ".gitignore": "node_modules\n", ...files }, GIT);
  const git = async (...args) => {
    const { code, output } = await project.run("git", ...args);
    expect(code, output).toBe(0);
    return output;
  };
  const commit = () => git("add", "-A").then(() => git("commit", "-qm", "Change"));
  await git("init", "-qb", "main");
  await commit();
  return Object.assign(project, {
    git,
    commit,
    review: (...flags) => project.cli("review", "--base", "main", ...flags),
  });
}

test("a safe change exits 0; a loss, a protected table's removal and a rule error exit 1; the checkout is untouched", async () => {
  const project = await repository({ "index.js": withTtl("30d") });
  project.write("index.js", withTtl("60d"));
  const checkout = async () => [
    await project.git("status", "--porcelain"),
    readFileSync(join(project.dir, ".git/index")),
  ];
  const before = await checkout();
  expect(await project.review()).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("families.d.ttl: 30d -> 60d"),
  });
  expect(await checkout()).toEqual(before);
  expect((await project.review("--expect-no-changes")).code).toBe(1);

  for (const [source, rule] of [
    [withTtl("7d"), "data-loss"],
    ["", "deletion-protection"],
    [program('{ families: { d: { ttl: "30d", versions: 500 } } }'), "too-many-versions"],
  ]) {
    project.write("index.js", source);
    const { code, stdout } = await project.review("--format", "github");
    expect([code, stdout]).toEqual([1, expect.stringContaining(`::error file=index.js,line=2,title=${rule}::`)]);
  }
});

test("a program that doesn't compile, an unknown ref and a shallow clone exit 2 with the cause", async () => {
  const project = await repository({ "index.ts": "const = 1;\n" });
  const cause = async (...args) => {
    const { code, stdout, output } = await project.cli("review", "--base", ...args);
    expect([code, stdout]).toEqual([2, ""]);
    return output;
  };
  expect(await cause("main")).toMatch(/the program could not run.*index\.ts:1/s);
  project.write("index.ts", withTtl("30d"));
  expect(await cause("main")).toContain("the program at main could not run");
  expect(await cause("nowhere")).toContain('git knows no commit "nowhere"');
  await project.commit();
  await project.git("clone", "-q", "--depth=1", `file://${project.dir}`, "shallow");
  expect(await cause("HEAD~1", "--cwd", "shallow")).toMatch(/shallow.*\n.*fetch-depth: 0/);
});

test("a first commit, a subfolder, a package of the workspace and a moved project all work", async () => {
  const project = await repository({ "packages/ttl/index.js": 'module.exports = "30d";\n' });
  mkdirSync(join(project.dir, "node_modules/@shop"));
  symlinkSync("../../packages/ttl", join(project.dir, "node_modules/@shop/ttl"));
  project.write("infra/Pulumi.yaml", "name: infra\nruntime: nodejs\n");
  project.write("infra/index.ts", program('{ families: { d: { ttl: require("@shop/ttl") } } }'));
  const changes = async (cwd) => JSON.parse((await project.review("--cwd", cwd, "--format", "json")).stdout).changes;
  expect(await changes("infra")).toMatchObject([{ action: "create", file: "infra/index.ts", line: 2 }]);

  await project.commit();
  project.write("packages/ttl/index.js", 'module.exports = "7d";\n');
  const loss = [{ action: "change", differences: [{ before: "30d", after: "7d" }] }];
  expect(await changes("infra")).toMatchObject(loss);
  renameSync(join(project.dir, "infra"), join(project.dir, "hbase"));
  expect(await changes("hbase")).toMatchObject(loss);
});

test("each side has the stack's config of its own commit", async () => {
  const source = program('{ families: { d: { ttl: new (require("@pulumi/pulumi").Config)().require("ttl") } } }');
  const project = await repository({ "index.js": source, "Pulumi.prod.yaml": "config:\n  shop:ttl: 30d\n" });
  project.write("Pulumi.prod.yaml", "config:\n  shop:ttl: 7d\n");
  project.write("Pulumi.new.yaml", "config:\n  shop:ttl: 1d\n");
  expect((await project.review("--stack", "prod")).stdout).toContain("d.ttl:30d->7d loses data");
  expect((await project.review("--stack", "new")).stdout).toContain("default:orders: create");
});

test("the README's report is what review prints for the example", async () => {
  const project = await repository({});
  project.useExample("shop");
  await project.commit();
  project.edit("index.ts", 'ttl: "90d"', 'ttl: "30d"');
  const { stdout } = await project.review();
  expect(readFileSync(join(CHECKOUT, "README.md"), "utf8")).toContain(stdout);
});

test("the documented workflows write their report for a blocked change, and then fail", async () => {
  const project = await repository({ "index.js": withTtl("30d") });
  project.write("index.js", withTtl("7d"));
  Object.assign(project.env, { BASE: "main", STACK: "dev", RUNNER_TEMP: project.dir });
  const codes = [];
  for (const line of workflowCommands.filter((line) => line.includes("--base")))
    codes.push((await project.run("sh", "-ec", line)).code);
  expect(codes).toEqual([0, 1, 0, 1]);
  expect(readFileSync(join(project.dir, "review.md"), "utf8")).toContain("Blocked");
});
