import { join } from "node:path";
import { expect, test } from "vitest";
import { CHECKOUT } from "../../sandbox/project";
import { offlineProject } from "../support/cli";

const document = (tables) => JSON.stringify({ version: 1, namespaces: { n: {} }, tables });
const FILES = {
  "a.json": document({
    "n:t": { optimizeFor: "latency", families: { d: { ttl: 86400 } } },
    "n:u": { families: { d: {} } },
  }),
  "b.json": document({ "n:t": { families: { d: { ttl: "1d", compression: "lz4", encoding: "DIFF" } } } }),
  "broken.json": "{",
};

test("documents are compared by their meaning, in each of review's formats", async () => {
  const { cli } = offlineProject(FILES);
  expect(await cli("compare", "a.json", "b.json", "--exclude", "u")).toMatchObject({ code: 0 });
  for (const format of ["text", "markdown", "json", "sarif", "github"]) {
    const { code, stdout } = await cli("compare", "a.json", "b.json", "--format", format);
    expect([code, stdout.includes("n:u"), stdout.includes("n:t")], format).toEqual([1, true, false]);
  }
});

test("what was not compared qualifies the verdict, and a key that names a secret is never shown", async () => {
  const keyed = (value) => ({ "n:t": { families: { d: {} }, configuration: { "fs.oss.accessKeySecret": value } } });
  const tuned = { ...JSON.parse(document(keyed("s3cret-2"))), parameters: { "hbase.rpc.timeout": 90000 } };
  const { cli } = offlineProject({ "a.json": document(keyed("s3cret-1")), "b.json": JSON.stringify(tuned) });
  const { output } = await cli("compare", "a.json", "b.json");
  expect(output).toMatch(/^Equal in what could be compared.*parameters, which only B has.*accessKeySecret/s);
  expect(output).not.toContain("s3cret");
});

test.for([
  [["broken.json"], "broken.json is not readable JSON"],
  [["missing.json"], "there is no file missing.json"],
  [["root:s3cret@host"], '"...@host" is no file, instance id or address'],
  [["b.json", "--map", "m=n"], 'there is no namespace "m"'],
  [["b.json", "--include", "n:tt"], "matches no table on either side"],
  [["b.json", "--map", "n"], "is not a mapping"],
])("compare a.json %j exits 2 with the cause", async ([args, cause]) => {
  const outcome = await offlineProject(FILES).cli("compare", "a.json", ...args);
  expect(outcome).toMatchObject({ code: 2, stdout: "", output: expect.stringContaining(cause) });
});

test("the example's staging stack is a smaller production", async () => {
  const { stdout } = await offlineProject().cli(
    "lint",
    "--cwd",
    join(CHECKOUT, "examples/environments"),
    "--stack",
    "staging",
  );
  expect(stdout).toContain("2 resources: 0 errors, 0 warnings");
});
