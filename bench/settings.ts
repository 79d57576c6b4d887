// What Pulumi's own settings do to creating 1,000 tables. One run each, since the slowest takes minutes.
import { createNamespaces, Stack, withSandbox } from "./contenders";
import { printTime, type Row, seconds } from "./measure";

const TABLES = { namespace: "large", amount: 1000, regions: 1 };
const NO_CHECKPOINTS = { PULUMI_SKIP_CHECKPOINTS: "true" };

const SETTINGS: { title: string; env?: Record<string, string>; flags?: string[] }[] = [
  { title: "Pulumi's defaults" },
  { title: "`--parallel 32`", flags: ["--parallel=32"] },
  { title: "`PULUMI_SKIP_CHECKPOINTS`", env: NO_CHECKPOINTS },
  { title: "`PULUMI_SKIP_CHECKPOINTS`, `--parallel 32`", env: NO_CHECKPOINTS, flags: ["--parallel=32"] },
];

export async function settings(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { title, env, flags = [] } of SETTINGS) {
    await withSandbox(async (sandbox) => {
      await createNamespaces(sandbox, [TABLES.namespace]);
      const stack = await Stack.open({ env: { ...sandbox.env, ...env } }, "ours", TABLES);
      const time = await seconds(() => stack.up(...flags));
      console.error(`${title}: ${printTime(time)}`);
      const bytes = Buffer.byteLength(await stack.must("stack", "export"));
      const result = `${(bytes / TABLES.amount / 1024).toFixed(1)} KB of state a table`;
      rows.push({ work: `create 1,000 tables, ${title}`, ours: printTime(time), against: "", result, target: "" });
      await stack.remove();
    });
  }
  return rows;
}
