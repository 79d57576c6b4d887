import { setTimeout as sleep } from "node:timers/promises";
import type { Behaviour } from "./behaviour";
import { write } from "./configuration";
import type { StandInInstance } from "./instances";
import { Refusal } from "./refusal";

/** Restarts the server behind the stand-in with these values, and rejects if it can't start. */
export type Restart = (site: Record<string, string>) => Promise<void>;

// The API's set of statuses is open, and documents none for these two states.
const MODIFYING = "CONFIG_MODIFYING";
const RESTART_FAILED = "RESTART_FAILED";

/** The changes that take time, and move an instance's Status. */
export class Operations {
  restarts = 0;
  private readonly restarting = new Set<StandInInstance>();
  private readonly stopped = new AbortController();

  constructor(
    private readonly behaviour: Behaviour,
    private readonly restartServer: Restart | undefined,
  ) {}

  modify(instance: StandInInstance, key: string, value: string, thenRestart: boolean): void {
    this.requireIdle(instance);
    write(instance.configuration, key, value);
    if (thenRestart) this.restart(instance);
    else if (this.behaviour.busyAfterModifyMs > 0) void this.stayBusy(instance);
  }

  restart(instance: StandInInstance): void {
    this.requireIdle(instance);
    this.restarts++;
    this.restarting.add(instance);
    void this.runRestart(instance)
      .then(
        () => ({ Status: "ACTIVATION", TaskStatus: "finish" }),
        () => ({ Status: RESTART_FAILED, TaskStatus: "fail" }),
      )
      .then((outcome) => {
        Object.assign(instance.description, outcome);
        this.restarting.delete(instance);
      });
  }

  stop(): void {
    this.stopped.abort();
  }

  /** A failed restart still takes changes, since nothing else could repair it. */
  private requireIdle(instance: StandInInstance): void {
    const { Status } = instance.description;
    if (this.restarting.has(instance) || (Status !== "ACTIVATION" && Status !== RESTART_FAILED)) {
      throw new Refusal(400, "Instance.InvalidStatus", "The instance's status does not allow this operation.");
    }
  }

  private async stayBusy({ description }: StandInInstance): Promise<void> {
    const before = description.Status;
    description.Status = MODIFYING;
    await this.pause(this.behaviour.busyAfterModifyMs).catch(() => undefined);
    if (description.Status === MODIFYING) description.Status = before;
  }

  private async runRestart({ description, configuration }: StandInInstance): Promise<void> {
    if (this.behaviour.restartDelayMs > 0) await this.pause(this.behaviour.restartDelayMs);
    Object.assign(description, { Status: "RESTARTING", TaskStatus: "running" });
    const site = { ...configuration.written };
    const applied = [...configuration.history];
    await (this.restartServer ? this.restartServer(site) : this.pause(this.behaviour.restartMs));
    Object.assign(configuration.running, site);
    if (this.behaviour.effectiveFlips) for (const entry of applied) entry.effective = true;
  }

  private pause(ms: number): Promise<void> {
    return sleep(ms, undefined, { signal: this.stopped.signal });
  }
}
