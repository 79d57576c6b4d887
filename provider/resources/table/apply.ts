import { fullName, type TableDescriptor } from "../../model/descriptor";
import { refuseLosses } from "../../plan/losses";
import { planTable } from "../../plan/plan-table";
import { printSteps } from "../../plan/words";
import { alreadyExists } from "../checking";
import { Creation, converge, type Write } from "../converge";
import { otherCluster } from "../identity";
import { PartialFailure, refuse } from "../lifecycle";
import type { Link } from "../link";
import type { Run } from "../run";
import { compareWithState, unproven } from "./diff";
import { liveOutputs } from "./read";
import { restingState } from "./resting-state";
import type { TableInputs, TableOutputs, TableState } from "./state";
import { alter, create } from "./writes";

/** Plans again, against the live table, and writes until that matches `inputs`. */
export async function applyTable(
  run: Run,
  inputs: TableInputs,
  state: TableState | undefined,
  limitMs?: number,
): Promise<TableState> {
  const subject = fullName(inputs);
  const cluster = run.cluster(inputs.connection);
  const deadline = run.deadline(subject, limitMs);
  const creation = new Creation();
  const outputs: TableOutputs = { fullName: subject, regions: 0, unmanagedFamilies: [], adopted: state?.adopted };

  async function verifyPlace(link: Link): Promise<void> {
    const sameness = state ? await compareWithState(run, state, inputs, link) : "same";
    if (state && sameness === "other") throw otherCluster(state, inputs.connection);
    if (state && sameness === "unproven") {
      if (!inputs.adopt) throw unproven(state, inputs);
      outputs.adopted = true;
    }
    outputs.clusterId = (await link.admin.info()).clusterId;
  }

  function claim(live: TableDescriptor | undefined): void {
    if (!live || state || creation.mayHaveHappened) return;
    if (!inputs.adopt) throw alreadyExists("table");
    outputs.adopted = true;
  }

  async function nextWrite(link: Link): Promise<Write | undefined> {
    await verifyPlace(link);
    const live = await link.describe(inputs);
    claim(live);
    const isEnabled = !live || (await restingState(link, inputs, deadline)) === "enabled";
    const steps = planTable({ wanted: inputs, previous: state, live });
    refuse(subject, refuseLosses(steps, inputs));
    const [step] = steps;
    const what = printSteps(steps.slice(0, 1)).join(";");
    if (step?.kind === "create") return { what, send: () => creation.send(() => create(link, step, deadline)) };
    if (step?.kind === "alter") return { what, send: () => alter(link, step, deadline) };
    if (!isEnabled)
      run.say(
        `warning: ${subject} is disabled, and stays so. To serve it, run in the HBase shell: enable '${subject}'`,
      );
    if (live) Object.assign(outputs, await liveOutputs(link, inputs, live));
    return undefined;
  }

  try {
    await run.turns.take(subject, () => converge(cluster, deadline, nextWrite));
  } catch (error) {
    if (state || !creation.mayHaveHappened) throw error;
    const partial: TableState = { ...inputs, ...outputs, unconfirmed: true };
    throw new PartialFailure(error, partial);
  }
  return { ...inputs, ...outputs };
}
