import type { NamespaceStep } from "../../provider/plan/plan-namespace";
import { riskOf } from "../../provider/plan/risk";
import { commandsFor, commandsForNamespace } from "../../provider/plan/shell-commands";
import type { Step } from "../../provider/plan/steps";
import { describeStep } from "../../provider/plan/words";
import type { Entry } from "../report/report";

export type Work = Pick<Entry, "steps" | "commands">;

export function tableWork(steps: Step[]): Work {
  // Work that `pulumi up` leaves pending is shown, and not run.
  const isPending = (step: Step): boolean => "timing" in step && step.timing === "never" && !step.byHand;
  return {
    steps: steps.map((step) => ({ kind: step.kind, risk: riskOf(step), ...describeStep(step) })),
    commands: steps.flatMap((step) => commandsFor(step).map((line) => (isPending(step) ? `# pending: ${line}` : line))),
  };
}

export function namespaceWork(steps: NamespaceStep[]): Work {
  return {
    steps: steps.map(({ kind }) => ({ kind, risk: "safe", summary: kind.replace("-", " the "), details: [] })),
    commands: steps.flatMap(commandsForNamespace),
  };
}
