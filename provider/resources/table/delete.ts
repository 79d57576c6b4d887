import { DROP_TABLE } from "../../model/consent";
import { UserError } from "../../model/errors";
import { isProtected } from "../../model/table";
import { converge, type Write } from "../converge";
import { isStillDeclared, verifyCluster } from "../identity";
import type { Link } from "../link";
import type { Run } from "../run";
import { restingState } from "./resting-state";
import type { TableState } from "./state";

export async function deleteTable(run: Run, state: TableState): Promise<void> {
  const subject = state.fullName;
  if (state.adopted && !state.allowDataLoss?.includes(DROP_TABLE)) {
    return run.say(`${subject} was adopted, so it stays in HBase; only this resource is removed.`);
  }
  if (await isStillDeclared(run, subject, state))
    return run.say(`${subject} stays in HBase: the program still declares it.`);
  if (isProtected(state)) {
    throw new UserError(
      "it has deletion protection.",
      "to drop it with its rows, first apply `deletionProtection: false`.",
    );
  }

  const cluster = run.cluster(state.connection);
  const deadline = run.deadline(subject, state.timeouts?.delete);
  let disabledByUs = false;

  async function nextWrite(link: Link): Promise<Write | undefined> {
    await verifyCluster(run, state, link);
    if (!(await link.describe(state))) return undefined;
    if ((await restingState(link, state, deadline, disabledByUs)) === "disabled") {
      return { what: "delete the table", send: () => link.admin.deleteTable(state, deadline) };
    }
    disabledByUs = true;
    return { what: "disable the table", send: () => link.admin.disableTable(state, deadline) };
  }

  await run.turns.take(subject, () => converge(cluster, deadline, nextWrite));
}
