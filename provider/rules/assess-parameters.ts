import type { Arguments } from "../model/arguments";
import { type Parameters, readParameters, valueWithout } from "../model/parameters";
import { own } from "../model/records";
import { type Path, withTripwires } from "../model/unknown";
import { PARAMETER_RULES } from "./all-rules";
import type { InstanceFacts, ParameterSubject } from "./parameter-rule";
import { type Levels, runRules, type Verdict } from "./run-rules";

export interface ParameterContext {
  levels?: Levels;
  /** `later` defers the rules that need the instance, for a caller that knows it will be asked. */
  instance?: InstanceFacts | "later";
}

export function assessParameters(args: unknown, context: ParameterContext = {}): Arguments<Parameters> & Verdict {
  const { value, gaps, findings } = readParameters(args);
  const verdict = judgeParameters(value, gaps, context);
  return { ...verdict, value, gaps, findings: [...findings, ...verdict.findings] };
}

export function judgeParameters(
  value: Parameters,
  gaps: readonly Path[],
  { levels, instance = {} }: ParameterContext,
): Verdict {
  const facts = instance === "later" ? {} : instance;
  const subject: ParameterSubject = withTripwires(
    {
      parameters: value.parameters,
      restart: value.restart,
      instance: facts,
      known: facts.live,
      effective: (key) => Number(own(subject.parameters, key) ?? valueWithout(key, subject.instance.live)),
      declares: (...keys) => keys.filter((key) => Object.hasOwn(subject.parameters, key)),
    },
    instance === "later" ? [...gaps, ["instance"]] : gaps,
  );
  return runRules(PARAMETER_RULES, subject, { levels, waive: value.waive, gaps });
}
