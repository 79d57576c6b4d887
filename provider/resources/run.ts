import type { Config } from "../model/config";
import { type Connection, routeOf } from "../model/connection";
import { operationTimeoutMs } from "../model/stack-settings";
import { Deadline } from "../time/deadline";
import { Cluster } from "./cluster";
import { Declarations } from "./declarations";

/** All that one preview, update, refresh or destroy shares. One provider process serves the whole of it. */
export class Run {
  readonly declarations = new Declarations();
  private readonly clusters = new Map<string, Cluster>();

  constructor(
    readonly config: Config,
    /** Shows text to the user. */
    readonly say: (text: string) => void,
  ) {}

  cluster(connection: Connection): Cluster {
    const route = routeOf(connection);
    const cluster = this.clusters.get(route) ?? new Cluster(connection, this.config, this.say);
    this.clusters.set(route, cluster);
    return cluster;
  }

  deadline(subject: string, limitMs: number = operationTimeoutMs(this.config)): Deadline {
    return new Deadline(limitMs, (progress) => this.say(`${subject}: ${progress}`));
  }

  async close(): Promise<void> {
    await Promise.all([...this.clusters.values()].map((cluster) => cluster.close()));
  }
}
