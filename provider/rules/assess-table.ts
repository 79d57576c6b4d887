import type { Arguments } from "../model/arguments";
import { fullFamily } from "../model/family";
import { mapValues } from "../model/records";
import { readTable, type TableArguments } from "../model/table";
import { withTripwires } from "../model/unknown";
import { TABLE_RULES } from "./all-rules";
import { type Levels, runRules, type Verdict } from "./run-rules";

export interface TableContext {
  levels?: Levels;
}

export type TableAssessment = Arguments<TableArguments> & Verdict;

/** Reads a table's arguments and runs the rules on them. */
export function assessTable(args: unknown, { levels }: TableContext = {}): TableAssessment {
  const { value, gaps, findings } = readTable(args);
  const subject = withTripwires({ ...value, families: mapValues(value.families, fullFamily) }, gaps);
  const verdict = runRules(TABLE_RULES, subject, { levels, waive: value.waive, gaps });
  return { ...verdict, value, gaps, findings: [...findings, ...verdict.findings] };
}
