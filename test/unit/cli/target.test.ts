import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { targetOf } from "../../../cli/target";
import { spyOn } from "../../support/spies";

const STACK = { "hbase:instanceId": "hb-1", "alicloud:region": "cn-beijing", "hbase:edition": "standard" };

function folder(stacks?: Record<string, object>) {
  const cwd = mkdtempSync(join(tmpdir(), "target-"));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  if (!stacks) return cwd;
  writeFileSync(join(cwd, "Pulumi.yaml"), "name: shop\nruntime: nodejs\n");
  writeFileSync(join(cwd, "index.ts"), "");
  for (const [name, config] of Object.entries(stacks)) {
    writeFileSync(join(cwd, `Pulumi.${name}.yaml`), JSON.stringify({ config }));
  }
  return cwd;
}

test.each([
  [{}, { instanceId: "hb-1", region: "cn-beijing", edition: "standard" }],
  [{ network: "public" }, { instanceId: "hb-1", region: "cn-beijing", edition: "standard", network: "public" }],
  [{ instanceId: "ld-2" }, { instanceId: "ld-2", region: "cn-beijing" }],
  [
    { zookeeper: "b,a:1", znode: "/x" },
    { zookeeper: "a:1,b:2181", znode: "/x" },
  ],
])("the stack fills in what %j leaves out", (flags, connection) => {
  expect(targetOf({ cwd: folder({ dev: STACK, prod: {} }), stack: "dev", ...flags }, {}).connection).toEqual(
    connection,
  );
});

test.each([
  [{}, "no instance is named"],
  [{ instanceId: "hb-1" }, "pass --region"],
  [{ instanceId: "a b" }, "--instance-id is wrong"],
  [{ zookeeper: "a", thrift: "http://b" }, "both"],
  [{ zookeeper: "a", stack: "dev" }, "no Pulumi.yaml"],
  [{ zookeeper: "a", cwd: "no-such-folder" }, "no folder"],
])("outside a project, %j is refused", (flags, words) => {
  expect(() => targetOf({ cwd: folder(), ...flags }, {})).toThrow(words);
});

test("several stacks need a choice, unless the project is only where the command runs", () => {
  const cwd = folder({ dev: STACK, prod: STACK });
  expect(() => targetOf({ cwd, zookeeper: "a" }, {})).toThrow("several stacks");
  spyOn(process, "cwd").mockReturnValue(cwd);
  const warn = vi.fn();
  expect(() => targetOf({}, {}, warn)).toThrow("several stacks");
  expect(targetOf({ zookeeper: "a" }, {}, warn).connection).toEqual({ zookeeper: "a:2181" });
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("no stack config is used"));
});

test("an encrypted secret is left out with its key's id, and is named", () => {
  const key = { "alicloud:accessKey": "id", "alicloud:secretKey": { secure: "v1:x" } };
  const warn = vi.fn();
  const { config } = targetOf({ cwd: folder({ dev: { ...STACK, ...key } }) }, {}, warn);
  expect(Object.keys(key).map(config.get)).toEqual([undefined, undefined]);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("alicloud:secretKey"));
});
