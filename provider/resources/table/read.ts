import { bytesOf, isText, printKey } from "../../model/bytes";
import type { TableDescriptor } from "../../model/descriptor";
import { own } from "../../model/records";
import { observe } from "../../plan/observe";
import { verifyCluster } from "../identity";
import type { Link } from "../link";
import type { Run } from "../run";
import { regionOutputs } from "./pending";
import { inputsOf, outputsOf, type TableInputs, type TableOutputs, type TableState } from "./state";

export function readTableState(run: Run, state: TableState): Promise<TableState | undefined> {
  return run.cluster(state.connection).patiently(run.deadline(state.fullName), async (link) => {
    await verifyCluster(run, state, link);
    const live = await link.describe(state);
    if (!live) return undefined;
    const existing = state.snapshots.length > 0 ? await link.admin.maintenance?.listSnapshots() : undefined;
    const snapshots = state.snapshots.filter((name) => existing?.includes(name) ?? true);
    return {
      ...observe(inputsOf(state), live),
      ...outputsOf(state),
      ...(await liveOutputs(link, state, live)),
      snapshots,
    };
  });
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
