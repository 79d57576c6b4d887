// The rules that depend on the edition, run again once the server has said what it is.
import { fullFamilies } from "../model/family";
import { type Finding, invalidInput, isError } from "../model/finding";
import type { Platform } from "../model/instance";
import type { Table } from "../model/table";
import { ifKnown } from "../model/unknown";
import { type Levels, runRules } from "./run-rules";
import { editionSupport, namespaceProblem } from "./table/edition-support";
import { mobNeedsHbase2 } from "./table/mob-needs-hbase-2";

export function tableErrorsOn(platform: Platform, table: Table, levels: Levels): Finding[] {
  const subject = { ...table, families: fullFamilies(table), splits: undefined, isAuto: false, platform, written: {} };
  const policy = { levels, waive: table.waive, gaps: [] };
  return runRules([editionSupport, mobNeedsHbase2], subject, policy).findings.filter(isError);
}

export function namespaceErrorsOn(platform: Platform, name: string): Finding[] {
  const problem = ifKnown(() => namespaceProblem(name, platform))?.value;
  return problem ? [invalidInput("name", problem.message, problem.help)] : [];
}
