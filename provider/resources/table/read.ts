import { bytesOf, isText, printKey } from "../../model/bytes";
import type { TableDescriptor } from "../../model/descriptor";
import { can } from "../../model/editions";
import { own } from "../../model/records";
import { observe } from "../../plan/observe";
import { familiesToCompact } from "../../plan/plan-work";
import { verifyCluster } from "../identity";
import type { Link } from "../link";
import type { Run } from "../run";
import { leftDisabled } from "./outage";
import { regionOutputs } from "./pending";
import { inputsOf, outputsOf, type TableInputs, type TableOutputs, type TableState } from "./state";

export function readTableState(run: Run, state: TableState): Promise<TableState | undefined> {
  return run.cluster(state.connection).patiently(run.deadline(state.fullName), async (link) => {
    await verifyCluster(run, state, link);
    const live = await link.describe(state);
    if (!live) return undefined;
    const existing = state.snapshots.length > 0 ? await link.admin.maintenance?.listSnapshots() : undefined;
    const snapshots = state.snapshots.filter((name) => existing?.includes(name) ?? true);
    const observed = observe(inputsOf(state), live);
    const [outputs, isDisabled] = await Promise.all([liveOutputs(link, state, live), isOffline(link, state)]);
    if (isDisabled) run.say(leftDisabled(state.fullName));
    return {
      ...observed,
      ...outputsOf(state),
      ...outputs,
      ...(await compactionOwed(link, state, observed)),
      snapshots,
    };
  });
}

/** Regions are read for many tables at once, so only a table with none open costs a call of its own. */
async function isOffline(link: Link, table: TableInputs): Promise<boolean> {
  if ((await link.regions(table)).some(({ server }) => server)) return false;
  return (await link.admin.tableState(table)) === "disabled";
}

/** Once the state has taken in a change that an interrupted run made, nothing else shows that the files are older. */
async function compactionOwed(link: Link, state: TableState, observed: TableInputs): Promise<Partial<TableOutputs>> {
  const changed = familiesToCompact(state, observed, []);
  if (changed.length === 0 || !can(await link.platform(), "compact")) return {};
  return {
    pendingCompaction: [...new Set([...state.pendingCompaction, ...changed])].sort(),
    compactedBelow: undefined,
  };
}

export async function liveOutputs(
  link: Link,
  inputs: TableInputs,
  live: TableDescriptor,
): Promise<Pick<TableOutputs, "regions" | "pendingSplits" | "unmanagedFamilies">> {
  const unmanaged = [...live.families.keys()].filter((name) => !own(inputs.families, name));
  return {
    ...(await regionOutputs(link, inputs)),
    unmanagedFamilies: unmanaged.map((name) => (isText(name) ? name : printKey(bytesOf(name)))),
  };
}
