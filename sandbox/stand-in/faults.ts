import { createHash } from "node:crypto";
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
  /** How many requests are let through first. */
  skip?: number;
  /** Performs the action, and then fails the answer. */
  afterRunning?: boolean;
}

export interface DueFault {
  fault: Fault;
  afterRunning: boolean;
}

const THROTTLED: Fault = { code: "Throttling.User" };
const UNAVAILABLE: Fault = { code: "ServiceUnavailable", status: 503 };
const LOST_ANSWERS: Fault[] = [{ code: "InternalError", status: 500 }, "reset", { body: "<html>Bad Gateway" }];

/** Where a client can't tell whether the action ran, chaos has it both ways. */
const CHAOS: DueFault[] = [
  ...[THROTTLED, UNAVAILABLE, ...LOST_ANSWERS].map((fault) => ({ fault, afterRunning: false })),
  ...LOST_ANSWERS.map((fault) => ({ fault, afterRunning: true })),
];

export class Faults {
  private readonly waiting: (DueFault & { action: string | undefined; times: number; skip: number })[] = [];
  private chaos = { share: 0, seed: 0, calls: 0 };

  add(fault: Fault, { action, times = 1, skip = 0, afterRunning = false }: FaultScope = {}): void {
    this.waiting.push({ fault, action, times, skip, afterRunning });
  }

  setChaos(share: number, seed: number): void {
    this.chaos = { share, seed, calls: 0 };
  }

  take(action: string): DueFault | undefined {
    const matching = this.waiting.filter((entry) => entry.times > 0 && (entry.action ?? action) === action);
    const next = matching.find((entry) => entry.skip === 0);
    if (next) {
      next.times--;
      return next;
    }
    for (const entry of matching) entry.skip--;
    return this.draw();
  }

  /** A hash of the seed and the call's number, so that a seed always gives the same run. */
  private draw(): DueFault | undefined {
    const bytes = createHash("sha256")
      .update(`${this.chaos.seed} ${this.chaos.calls++}`)
      .digest();
    return bytes.readUInt32BE(0) / 2 ** 32 < this.chaos.share ? CHAOS[bytes.readUInt32BE(4) % CHAOS.length] : undefined;
  }
}

export function play(fault: Fault, response: ServerResponse): void {
  if (fault === "hang") return;
  if (fault === "reset") response.destroy();
  else if (fault === "stall") response.writeHead(200).write('{"RequestId":');
  else if ("body" in fault) response.writeHead(fault.status ?? 200).end(fault.body);
  else throw new Refusal(fault.status ?? 400, fault.code, fault.message ?? "The request failed.");
}
