import { linkSync, mkdirSync, readFileSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fingerprint } from "./cache";
import type { SandboxAccess } from "./sandbox";

export interface RunningSandbox extends Omit<SandboxAccess, "thrift"> {
  /** The folders that `env.PATH` adds for Pulumi. */
  pulumiFolders: string[];
  log: string;
}

/** What the supervisor of this checkout's sandbox leaves for the other commands. */
export interface SandboxRecord {
  pid: number;
  /** A socket that the supervisor listens on. A process id alone proves nothing, since ids are reused. */
  socket: string;
  /** Absent while the sandbox is starting. */
  sandbox?: RunningSandbox;
}

function recordPath(): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), ".local/state");
  const checkout = realpathSync(join(__dirname, ".."));
  return resolve(state, "pulumi-apsaradb-hbase", `sandbox-${fingerprint(checkout)}.json`);
}

function readRecord(): SandboxRecord | undefined {
  try {
    const record: Partial<SandboxRecord> = JSON.parse(readFileSync(recordPath(), "utf8"));
    const { pid, socket } = record;
    return typeof pid === "number" && typeof socket === "string" ? { ...record, pid, socket } : undefined;
  } catch {
    return undefined;
  }
}

export function isAlive({ socket }: SandboxRecord): Promise<boolean> {
  return new Promise((settle) => {
    const probe = connect({ path: socket }, () => {
      probe.destroy();
      settle(true);
    });
    probe.on("error", () => settle(false));
  });
}

/** The record, unless it is missing, damaged, or left by a supervisor that has ended. */
export async function liveRecord(): Promise<SandboxRecord | undefined> {
  const record = readRecord();
  return record !== undefined && (await isAlive(record)) ? record : undefined;
}

export async function runningSandbox(): Promise<RunningSandbox> {
  const record = await liveRecord();
  if (record === undefined) throw new Error("No sandbox is running. Start one with `npm run -s sandbox -- up`.");
  if (record.sandbox === undefined) {
    throw new Error("The sandbox is still starting. Wait for it with `npm run -s sandbox -- up`.");
  }
  return record.sandbox;
}

/** Writes the record, unless a live supervisor has one. */
export async function claimRecord(record: SandboxRecord): Promise<boolean> {
  for (;;) {
    try {
      writeWhole(record, linkSync);
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    const holder = readRecord();
    if (holder !== undefined && (await isAlive(holder))) return false;
    if (readRecord()?.socket === holder?.socket) rmSync(recordPath(), { force: true });
  }
}

export function holdsRecord({ socket }: SandboxRecord): boolean {
  return readRecord()?.socket === socket;
}

export function updateRecord(record: SandboxRecord): void {
  writeWhole(record, renameSync);
}

export function releaseRecord(record: SandboxRecord): void {
  if (holdsRecord(record)) rmSync(recordPath(), { force: true });
}

function writeWhole(record: SandboxRecord, place: (draft: string, path: string) => void): void {
  const path = recordPath();
  const draft = `${path}.${process.pid}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, JSON.stringify(record, null, 2), { mode: 0o600 });
  try {
    place(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
