import { isDeepStrictEqual } from "node:util";
import { bytesOf, isText, printKey } from "../../model/bytes";
import { can } from "../../model/editions";
import type { Platform } from "../../model/instance";
import { own } from "../../model/records";
import { observe } from "../../plan/observe";
import { familiesToCompact } from "../../plan/plan-work";
import { verifyCluster } from "../identity";
import type { Run } from "../run";
import type { TableRead } from "../table-read";
import { leftDisabled, Outage, stillOffline } from "./outage";
import { regionOutputs } from "./pending";
import { inputsOf, outputsOf, type TableInputs, type TableOutputs, type TableState } from "./state";

export function readTableState(run: Run, state: TableState): Promise<TableState | undefined> {
  return run.cluster(state.connection).patiently(run.deadline(state.fullName), async (link) => {
    await verifyCluster(run, state, link);
    const ahead = await link.readAhead(state);
    const live = ahead?.descriptor ?? (await link.describe(state));
    if (!live) return undefined;
    const regions = ahead?.regions ?? (await link.regions(state));
    const existing = state.snapshots.length > 0 ? await link.admin.maintenance?.listSnapshots() : undefined;
    const snapshots = state.snapshots.filter((name) => existing?.includes(name) ?? true);
    const observed = observe(inputsOf(state), live);
    // Only a table with no region open costs a call of its own.
    const isDisabled = !regions.some(({ server }) => server) && (await link.admin.tableState(state)) === "disabled";
    const outageLasts = isDisabled && (await new Outage(run, state).recall(link));
    if (isDisabled) run.say((outageLasts ? stillOffline : leftDisabled)(state.fullName));
    const platform = await link.platform();
    return {
      ...observed,
      ...outputsOf(state),
      ...liveOutputs(state, { descriptor: live, regions }, platform),
      ...compactionOwed(state, observed, platform),
      snapshots,
      outageLasts: outageLasts || undefined,
    };
  });
}

/** Once the state has taken in a change that an interrupted run made, nothing else shows that the files are older. */
function compactionOwed(state: TableState, observed: TableInputs, platform: Platform): Partial<TableOutputs> {
  const changed = isDeepStrictEqual(state.families, observed.families) ? [] : familiesToCompact(state, observed, []);
  if (changed.length === 0 || !can(platform, "compact")) return {};
  return {
    pendingCompaction: [...new Set([...state.pendingCompaction, ...changed])].sort(),
    compactedBelow: undefined,
  };
}

export function liveOutputs(
  inputs: TableInputs,
  { descriptor, regions }: TableRead,
  platform: Platform,
): Pick<TableOutputs, "regions" | "pendingSplits" | "unmanagedFamilies"> {
  const unmanaged = [...descriptor.families.keys()].filter((name) => !own(inputs.families, name));
  return {
    ...regionOutputs(inputs, regions, platform),
    unmanagedFamilies: unmanaged.map((name) => (isText(name) ? name : printKey(bytesOf(name)))),
  };
}
