// The command line learns what a program declares through this hook, or in a real preview through a log.
import * as pulumi from "@pulumi/pulumi";
import type { Declared } from "../provider/model/declared";
import { isUnderReview, logForReview } from "../provider/resources/review-log";
import { type Collect, offlineHook } from "./offline-hook";

const SECRET_KEYS = ["hbase:username", "hbase:password"];

let hasLoggedConfig = false;

export function collector(): Collect | undefined {
  return (
    offlineHook() ?? (isUnderReview() ? (declared, stack) => void declared.then((one) => log(one, stack)) : undefined)
  );
}

function log(declared: Declared, stack: string): void {
  if (!hasLoggedConfig) {
    const isNeeded = (key: string): boolean => /^(hbase:|alicloud:region$)/.test(key) && !SECRET_KEYS.includes(key);
    const settings = Object.entries(pulumi.runtime.allConfig()).filter(([key]) => isNeeded(key));
    const secretKeys: string[] = JSON.parse(process.env.PULUMI_CONFIG_SECRET_KEYS || "[]") ?? [];
    logForReview({ type: "config", values: Object.fromEntries(settings), secretKeys });
    hasLoggedConfig = true;
  }
  logForReview({ type: "declared", declared, stack });
}
