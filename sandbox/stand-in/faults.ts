import type { ServerResponse } from "node:http";
import { Refusal } from "./refusal";

/** What the stand-in does in place of answering. */
export type Fault =
  /** An error answer of the API. */
  | { code: string; status?: number; message?: string }
  /** Any bytes, as from a broken gateway. */
  | { body: string; status?: number }
  /** Drops the connection. */
  | "reset"
  /** Never answers. */
  | "hang"
  /** Starts an answer and never ends it. */
  | "stall";

export interface FaultScope {
  /** Every action by default. */
  action?: string;
  /** How many requests meet the fault: one by default, and `Infinity` for all. */
  times?: number;
}

export class Faults {
  private readonly waiting: { fault: Fault; action: string | undefined; times: number }[] = [];

  add(fault: Fault, { action, times = 1 }: FaultScope = {}): void {
    this.waiting.push({ fault, action, times });
  }

  take(action: string): Fault | undefined {
    const next = this.waiting.find((entry) => entry.times > 0 && (entry.action ?? action) === action);
    if (next) next.times--;
    return next?.fault;
  }
}

export function play(fault: Fault, response: ServerResponse): void {
  if (fault === "hang") return;
  if (fault === "reset") response.destroy();
  else if (fault === "stall") response.writeHead(200).write('{"RequestId":');
  else if ("body" in fault) response.writeHead(fault.status ?? 200).end(fault.body);
  else throw new Refusal(fault.status ?? 400, fault.code, fault.message ?? "The request failed.");
}
