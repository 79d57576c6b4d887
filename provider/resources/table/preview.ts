import { declaredPlatform } from "../../model/connection";
import { fullName } from "../../model/descriptor";
import { takesSnapshots } from "../../model/stack-settings";
import { isOnlyForgotten, keepsSplits } from "../../model/table";
import { list } from "../../model/text";
import type { Path } from "../../model/unknown";
import { isKnown } from "../../model/unknown";
import { lossesOf, refuseLosses } from "../../plan/losses";
import { offline } from "../../plan/plan-table";
import { outageRisk, planChange, planDrop } from "../../plan/plan-work";
import { printSteps } from "../../plan/words";
import { alreadyExists } from "../checking";
import { refuse } from "../lifecycle";
import { logForReview, type Seen } from "../review-log";
import type { Run } from "../run";
import { schedulesOf } from "./pending";
import { refuseOnPlatform } from "./platform";
import { boundariesIn } from "./resplit";
import { atStake } from "./snapshot";
import { isSameRoute, type TableInputs } from "./state";

export interface Proposal {
  resource: string;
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
  const seen = await look(run, proposal);
  if (seen?.live && !previous && !inputs.adopt && isKnown(gaps, "adopt")) throw alreadyExists("table");
  if (seen && isKnown(gaps, "waive")) refuseOnPlatform(run, inputs, seen.platform);

  // What is not known yet can't be held against the live table.
  const trusted = seen?.live && previous && gaps.length > 0 ? undefined : seen;
  const situation = trusted ? { wanted: inputs, previous, live: trusted.live } : offline(inputs, previous);
  const platform = seen?.platform ?? declaredPlatform(inputs.connection);
  const circumstances = { platform, takesSnapshots: takesSnapshots(run.config) };
  const change = planChange(situation, circumstances, trusted?.boundaries);
  const endangered = replaced ?? (seen && lossesOf(change).length > 0 ? inputs : undefined);
  const size = endangered && (await run.cluster(endangered.connection).peek((link) => atStake(link, endangered)));
  logForReview({ type: "table", resource: proposal.resource, seen: trusted, size });
  if (isKnown(gaps, "allowDataLoss")) refuse(fullName(inputs), refuseLosses(change, inputs, size));

  const schedules = await schedulesOf(run, inputs, change);
  const outage = outageRisk(change, platform);
  const lines = [
    ...(seen && !seen.live && previous ? ["the table is gone from the server"] : []),
    ...(seen?.live && !previous ? [`adopt the table${change.length === 0 ? ", which matches the program" : ""}`] : []),
    ...(!seen && !previous && inputs.adopt ? ["adopt the table if it exists, or else"] : []),
    ...printSteps(change, (step) => schedules.get(step)?.when),
    ...(replaced ? (isOnlyForgotten(replaced) ? [FORGET] : printSteps(planDrop(replaced, circumstances))) : []),
    ...(size ? [size] : []),
    ...(outage ? [outage] : []),
    ...(seen?.isDisabled ? ["the table is disabled; if someone else disabled it, it stays so"] : []),
    ...notes,
    ...(gaps.length > 0 ? [`not known yet, and checked when applied: ${list(gaps.map((gap) => gap.join(".")))}`] : []),
  ];
  const subject = isKnown(gaps, "namespace") ? fullName(inputs) : inputs.name;
  if (lines.length > 0) run.say([subject, ...lines].join("\n  "));
}

const FORGET = "leave the adopted table that it replaces in HBase";

async function look(run: Run, { inputs, gaps, previous }: Proposal): Promise<Seen | undefined> {
  // A new address may lead to another cluster, which `diff` finds out.
  if (!isKnown(gaps, "name", "namespace", "connection") || (previous && !isSameRoute(previous, inputs)))
    return undefined;
  // Pulumi checks one resource at a time, so each round trip here holds up all that follow.
  return run.cluster(inputs.connection).peek(async (link) => {
    const platform = await link.platform();
    const live = previous || (await link.wasListed(inputs)) ? await link.describe(inputs) : undefined;
    if (!live) return { platform };
    const [regions, state] = await Promise.all([
      keepsSplits(previous, inputs) ? undefined : link.regions(inputs),
      link.admin.tableState(inputs),
    ]);
    return { platform, live, boundaries: regions && boundariesIn(regions), isDisabled: state === "disabled" };
  });
}
