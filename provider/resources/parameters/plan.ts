import { isError } from "../../model/finding";
import type { Values } from "../../model/parameters";
import type { Path } from "../../model/unknown";
import { type JudgedPlan, judgedPlan } from "../../plan/judge-parameters";
import type { ParameterHistory } from "../../plan/plan-parameters";
import { ruleLevels } from "../../rules/levels";
import type { InstanceFacts } from "../../rules/parameter-rule";
import { refuse } from "../lifecycle";
import type { Run } from "../run";
import { claimOf, type ParameterInputs, subjectOf } from "./state";

/** A key that has moved to another resource of the program is that one's now, and is not put back. */
export function withoutMovedKeys(run: Run, inputs: ParameterInputs, history: ParameterHistory): ParameterHistory {
  const isOurs = ([key]: [string, string]): boolean =>
    Object.hasOwn(inputs.parameters, key) || run.declarations.all(claimOf(inputs, key)).length === 0;
  const originals: Values = Object.fromEntries(Object.entries(history.originals).filter(isOurs));
  return { ...history, originals };
}

/** Throws if a rule blocks the plan. */
export function checkedPlan(
  run: Run,
  inputs: ParameterInputs,
  history: ParameterHistory,
  facts: InstanceFacts,
  gaps: readonly Path[] = [],
): JudgedPlan {
  const plan = judgedPlan(inputs, history, { facts, levels: ruleLevels(run.config), gaps });
  refuse(subjectOf(inputs), plan.findings.filter(isError));
  return plan;
}
