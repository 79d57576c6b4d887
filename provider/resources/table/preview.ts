import { fullName } from "../../model/descriptor";
import { list } from "../../model/text";
import type { Path } from "../../model/unknown";
import { refuseLosses } from "../../plan/losses";
import { offline, planTable, type Situation } from "../../plan/plan-table";
import { printSteps } from "../../plan/words";
import { alreadyExists, isKnown } from "../checking";
import { refuse } from "../lifecycle";
import type { Run } from "../run";
import { isSameRoute, type TableInputs } from "./state";

export interface Proposal {
  inputs: TableInputs;
  gaps: readonly Path[];
  /** On the design, to print under the steps. */
  notes: string[];
  previous?: TableInputs;
  /** The table that this one takes the place of. */
  replaced?: TableInputs;
}

/** Plans a changed table, refuses what must not happen, and prints the rest. */
export async function previewTable(run: Run, proposal: Proposal): Promise<void> {
  const { inputs, gaps, notes, previous, replaced } = proposal;
  const seen = await liveSituation(run, proposal);
  if (seen?.live && !previous && !inputs.adopt && isKnown(gaps, "adopt")) throw alreadyExists("table");
  const steps = planTable(seen ?? offline(inputs, previous));
  if (isKnown(gaps, "allowDataLoss")) refuse(fullName(inputs), refuseLosses(steps, inputs));

  const lines = [
    ...(seen && !seen.live && previous ? ["the table is gone from the server"] : []),
    ...(seen?.live && !previous ? [`adopt the table${steps.length === 0 ? ", which matches the program" : ""}`] : []),
    ...(!seen && !previous && inputs.adopt ? ["adopt the table if it exists, or else"] : []),
    ...printSteps(replaced ? [...steps, { kind: "drop", table: replaced }] : steps),
    ...notes,
    ...(gaps.length > 0 ? [`not known yet, and checked when applied: ${list(gaps.map((gap) => gap.join(".")))}`] : []),
  ];
  const subject = isKnown(gaps, "namespace") ? fullName(inputs) : inputs.name;
  if (lines.length > 0) run.say([subject, ...lines].join("\n  "));
}

async function liveSituation(run: Run, { inputs, gaps, previous }: Proposal): Promise<Situation | undefined> {
  // A new address may lead to another cluster, which `diff` finds out.
  if (!isKnown(gaps, "name", "namespace", "connection") || (previous && !isSameRoute(previous, inputs)))
    return undefined;
  const seen = await run.cluster(inputs.connection).peek(async (link) => ({ live: await link.describe(inputs) }));
  if (!seen) return undefined;
  // What is not known yet can't be held against the live table.
  return gaps.length > 0 && seen.live && previous ? undefined : { wanted: inputs, previous, live: seen.live };
}
