import type { Arguments } from "../model/arguments";
import { type Choice, chooseSplits } from "../model/auto-splits";
import { declaredPlatform } from "../model/connection";
import { UserError } from "../model/errors";
import { fullFamilies, SETTINGS_FOR_GOAL } from "../model/family";
import { type Finding, invalidInput } from "../model/finding";
import type { Platform } from "../model/instance";
import { isPlain, keysOf } from "../model/records";
import { sizesByCodec } from "../model/sizing";
import { boundariesOf } from "../model/split-keys";
import { type Spread, spreadOf } from "../model/spread";
import { readTable, splitsOf, type Table, type TableArguments } from "../model/table";
import { ifKnown, type Path, valueAt, withTripwires } from "../model/unknown";
import { TABLE_RULES } from "./all-rules";
import { type Levels, runRules, type Verdict } from "./run-rules";
import type { TableSubject } from "./table-rule";

export interface TableContext {
  levels?: Levels;
  /** What the stack or the instance says of itself. The table's own `connection` wins. */
  platform?: Platform;
  previous?: Table;
}

export interface TableAssessment extends Arguments<TableArguments & Pick<Table, "autoSplits">>, Verdict {
  /** What `"auto"` chose and why, and the size under each codec. */
  notes: string[];
  spread?: Spread;
}

/** Reads a table's arguments and runs the rules on them. The result holds no sample key. */
export function assessTable(args: unknown, { levels, platform, previous }: TableContext = {}): TableAssessment {
  const { value, gaps, findings } = readTable(args);
  const unknown = [...gaps, ...gapsLeftByGoal(args, value, gaps)];
  const table = { ...value, families: fullFamilies(value) };

  const isAuto = value.splits === "auto";
  const choice = isAuto ? resolveAuto(withTripwires(table, unknown), previous, findings) : undefined;
  if (isAuto && !choice) unknown.push(["splits"]);
  const splits = splitsOf({ ...value, autoSplits: choice?.splits });
  const canSpread = !unknown.some(([key]) => key === "splits" || key === "rowKey");
  const spread = canSpread && value.rowKey ? spreadOf(value.rowKey, boundariesOf(splits)) : undefined;

  const subject: TableSubject = {
    ...table,
    splits,
    isAuto,
    spread,
    platform: { ...platform, ...declaredPlatform(value.connection) },
    written: isPlain(args) ? args : {},
    previous,
  };
  const verdict = runRules(TABLE_RULES, withTripwires(subject, canSpread ? unknown : [...unknown, ["spread"]]), {
    levels,
    waive: value.waive,
    gaps,
  });

  const { rowKey, ...stored } = value;
  return {
    ...verdict,
    value: {
      ...stored,
      ...(rowKey?.parts && { rowKey: { parts: rowKey.parts } }),
      ...(choice?.splits && { autoSplits: choice.splits }),
    },
    gaps: isAuto && !choice ? [...gaps, ["autoSplits"]] : gaps,
    findings: [...findings, ...verdict.findings],
    notes: [sizesByCodec(value.expected), choice?.reason].filter((note): note is string => Boolean(note)),
    spread,
  };
}

function gapsLeftByGoal(args: unknown, { families }: TableArguments, gaps: readonly Path[]): Path[] {
  if (!gaps.some(([key]) => key === "optimizeFor")) return [];
  const paths = Object.keys(families).flatMap((name) =>
    keysOf(SETTINGS_FOR_GOAL.latency).map((key) => ["families", name, key]),
  );
  return paths.filter((path) => valueAt(args, path) === undefined);
}

/** `"auto"` chooses once: a table that exists keeps the boundaries that it has. */
function resolveAuto(
  table: Parameters<typeof chooseSplits>[0],
  previous: Table | undefined,
  findings: Finding[],
): Choice | undefined {
  if (previous) return { splits: splitsOf(previous), reason: "" };
  try {
    return ifKnown(() => chooseSplits(table))?.value;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    findings.push(invalidInput("splits", error.problem, error.help));
    return undefined;
  }
}
