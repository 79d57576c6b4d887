import { lossesOf } from "./losses";
import type { Step } from "./steps";

/** From the least to the gravest. Heavy work reopens regions, rewrites files or restarts servers. */
export const RISKS = ["safe", "heavy", "destructive"] as const;
export type Risk = (typeof RISKS)[number];

export function riskOf(step: Step): Risk {
  switch (step.kind) {
    case "create":
    case "snapshot":
      return "safe";
    case "alter":
      return lossesOf([step]).length > 0 ? "destructive" : "heavy";
    case "split":
    case "compact":
      return "heavy";
    case "drop":
      return "destructive";
  }
}
