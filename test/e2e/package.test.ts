import { expect, test } from "vitest";
import { CHECKOUT } from "../../sandbox/project";
import { useHBase } from "../support/hbase";
import { pulumiProject } from "../support/pulumi";

const { shell, ns } = useHBase();

test("the packed package, installed outside the checkout, runs pulumi up", async () => {
  const project = await pulumiProject(undefined, {}, false);
  const { stdout } = await project.run("npm", "pack", "--ignore-scripts", "--silent", CHECKOUT);
  const install = await project.run("npm", "install", "--prefer-offline", stdout.trim(), "@pulumi/pulumi@3.216.0");
  expect(install.code, install.output).toBe(0);
  project.program(`new hbase.Table("${ns}:packed", { families: { d: { versions: 2 } } });`);
  await project.up();
  expect((await shell.describe(`${ns}:packed`)).families.d.VERSIONS).toBe("2");
});
