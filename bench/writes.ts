// Creating and altering 100 tables. Each run has a new HBase, so that no run carries the regions of another.
import { commandsFor } from "../provider/plan/shell-commands";
import {
  createBare,
  createNamespaces,
  createSteps,
  linesInLog,
  namesOf,
  Stack,
  shell,
  type Tables,
  withSandbox,
} from "./contenders";
import { counted, faster, Race, type Row, within } from "./measure";

const AMOUNT = 100;
const tablesIn = (namespace: string): Tables => ({ namespace, amount: AMOUNT, regions: 4 });

export async function writes(runs: number): Promise<Row[]> {
  const create = new Race<"ours" | "idle" | "bare" | "shell">("create");
  const alter = new Race<"ours" | "shell">("alter");
  let reopens = 0;
  for (let run = 0; run < runs; run++) {
    await withSandbox(async (sandbox) => {
      await createNamespaces(sandbox, ["ours", "bare", "shell", "warm"]);
      await createBare(sandbox, createSteps({ ...tablesIn("warm"), amount: AMOUNT }));
      const [ours, idle] = [
        await Stack.open(sandbox, "ours", tablesIn("ours")),
        await Stack.open(sandbox, "idle", tablesIn("idle")),
      ];
      const [bare, script] = [createSteps(tablesIn("bare")), createSteps(tablesIn("shell")).flatMap(commandsFor)];
      await create.run({
        ours: () => ours.up(),
        idle: () => idle.up(),
        bare: () => createBare(sandbox, bare),
        shell: () => shell(sandbox, script),
      });

      ours.declare({ ...tablesIn("ours"), versions: 3 });
      const alters = namesOf(tablesIn("shell")).map((name) => `alter '${name}', {NAME => 'd', VERSIONS => 3}`);
      await alter.run({ ours: () => ours.up(), shell: () => shell(sandbox, alters) });
      const found = linesInLog(sandbox, /Finished pid=.*ReopenTableRegionsProcedure table=ours:/g);
      if (found < AMOUNT) throw new Error(`HBase's log shows ${found} reopened tables, fewer than were altered.`);
      reopens = Math.max(reopens, found);
      await Promise.all([ours.remove(), idle.remove()]);
    });
  }
  const [creating, altering] = ["create 100 tables of 4 regions", "alter 100 tables"];
  const floors = create.median("idle") + create.median("bare");
  return [
    faster(creating, create.median("ours"), ["the shell", create.median("shell")], 5),
    within(creating, create.median("ours"), ["both floors", floors], 1.2),
    faster(altering, alter.median("ours"), ["the shell", alter.median("shell")], 5),
    counted(altering, reopens, "reopens", AMOUNT),
  ];
}
