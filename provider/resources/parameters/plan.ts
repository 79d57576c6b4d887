import type { Finding } from "../../model/finding";
import { isError } from "../../model/finding";
import type { Values } from "../../model/parameters";
import type { Path } from "../../model/unknown";
import { type ParameterHistory, type ParameterPlan, planParameters } from "../../plan/plan-parameters";
import { judgeParameters } from "../../rules/assess-parameters";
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

/** Plans, and runs the rules on where the plan leads, reverts included. Throws if one of them blocks. */
export function checkedPlan(
  run: Run,
  inputs: ParameterInputs,
  history: ParameterHistory,
  facts: InstanceFacts,
  gaps: readonly Path[] = [],
): ParameterPlan & { findings: Finding[] } {
  const plan = planParameters(inputs.parameters, history, facts.live);
  const restartFor = plan.writes.map(({ key }) => key).filter((key) => plan.awaitingRestart.includes(key));
  const context = { levels: ruleLevels(run.config), instance: { ...facts, restartFor } };
  // An original was the instance's own choice, so only the limits that a server can't start without apply to it.
  const reverted = new Set(plan.writes.filter(({ isRevert }) => isRevert).map(({ key }) => `parameters.${key}`));
  const findings = judgeParameters({ ...inputs, parameters: plan.target }, gaps, context).findings.filter(
    ({ rule, path }) => !reverted.has(path) || rule === "heap-budget" || rule === "restart-needed",
  );
  refuse(subjectOf(inputs), findings.filter(isError));
  return { ...plan, findings };
}
