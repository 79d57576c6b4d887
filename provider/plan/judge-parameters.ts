import type { Finding } from "../model/finding";
import type { Parameters } from "../model/parameters";
import type { Path } from "../model/unknown";
import { judgeParameters } from "../rules/assess-parameters";
import type { InstanceFacts } from "../rules/parameter-rule";
import type { Levels } from "../rules/run-rules";
import { type ParameterHistory, type ParameterPlan, planParameters } from "./plan-parameters";

export type JudgedPlan = ParameterPlan & { findings: Finding[]; deferred: string[] };

/** Plans, and runs the rules on where the plan leads, reverts included. */
export function judgedPlan(
  wanted: Parameters,
  history: ParameterHistory,
  { facts, levels, gaps }: { facts: InstanceFacts; levels: Levels; gaps: readonly Path[] },
): JudgedPlan {
  const plan = planParameters(wanted.parameters, history, facts.live);
  const restartFor = plan.writes.map(({ key }) => key).filter((key) => plan.awaitingRestart.includes(key));
  const context = { levels, instance: { ...facts, restartFor } };
  const { findings, deferred } = judgeParameters({ ...wanted, parameters: plan.target }, gaps, context);
  // An original was the instance's own choice, so only the limits that a server can't start without apply to it.
  const reverted = new Set(plan.writes.filter(({ isRevert }) => isRevert).map(({ key }) => `parameters.${key}`));
  const applies = ({ rule, path }: Finding): boolean =>
    !reverted.has(path) || rule === "heap-budget" || rule === "restart-needed";
  return { ...plan, findings: findings.filter(applies), deferred };
}
