import { ServerError } from "../server-error";
import type { Address } from "./address";
import { Connection, type Target } from "./connection";
import { ConnectionLost } from "./errors";

/** The shared connection to whichever server now plays a role. It is made on demand, and again after a loss. */
export class Link {
  private current?: Connection;
  private opening?: Promise<Connection>;

  constructor(
    private readonly target: Target,
    private readonly find: (limitMs: number) => Promise<Address>,
    private readonly connectTimeoutMs: number,
  ) {}

  /** Runs `work` once. */
  async use<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = this.current?.usable ? this.current : await this.open();
    try {
      return await work(connection);
    } catch (error) {
      if (hasMoved(error)) connection.retire();
      throw error;
    }
  }

  /** For work that is safe to repeat: a kept connection that turns out to be stale costs no error. */
  async read<T>(work: (connection: Connection) => Promise<T>): Promise<T> {
    const wasKept = this.current?.usable;
    try {
      return await this.use(work);
    } catch (error) {
      if (wasKept && (error instanceof ConnectionLost || hasMoved(error))) return this.use(work);
      throw error;
    }
  }

  close(): void {
    this.current?.retire();
  }

  private open(): Promise<Connection> {
    this.opening ??= this.findAndConnect().finally(() => {
      this.opening = undefined;
    });
    return this.opening;
  }

  private async findAndConnect(): Promise<Connection> {
    const endsAt = performance.now() + this.connectTimeoutMs;
    const address = await this.find(this.connectTimeoutMs);
    this.current = await Connection.open(address, this.target, Math.max(1, endsAt - performance.now()));
    return this.current;
  }
}

function hasMoved(error: unknown): boolean {
  return error instanceof ServerError && error.moved;
}
