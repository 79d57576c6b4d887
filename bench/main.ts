// `npm run bench`: the method and the last results are in docs/performance.md.
import { availableParallelism, cpus } from "node:os";
import { Argument, Command } from "commander";
import { markdownTable } from "../scripts/docs/table";
import { growth } from "./growth";
import type { Row } from "./measure";
import { reads } from "./reads";
import { settings } from "./settings";
import { writes } from "./writes";

const PARTS: Record<string, (runs: number) => Promise<Row[]>> = { growth, writes, reads, settings };

async function main(parts: string[], options: { runs: string }): Promise<void> {
  const runs = Number(options.runs);
  if (!Number.isInteger(runs) || runs < 1) throw new Error("--runs takes a whole number above 0.");
  const rows: Row[] = [];
  for (const [name, measure] of Object.entries(PARTS)) if (parts.includes(name)) rows.push(...(await measure(runs)));
  const verdict = ({ met }: Row): string => (met === undefined ? "" : met ? "met" : "**missed**");
  const cells = rows.map((row) => [row.work, row.ours, row.against, row.result, row.target, verdict(row)]);
  console.log(
    `Medians of ${runs} runs on ${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}.\n`,
  );
  console.log(markdownTable(["Work", "Ours", "Against", "Result", "Target", ""], cells));
}

new Command("npm run bench --")
  .addArgument(new Argument("[part...]").choices(Object.keys(PARTS)).default(["growth", "writes", "reads"]))
  .option("--runs <number>", "how many runs each median is of", "3")
  .action(main)
  .parseAsync()
  .catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
