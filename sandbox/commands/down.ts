import { setTimeout as sleep } from "node:timers/promises";
import { toStderr } from "../progress";
import { isAlive, liveRecord, releaseRecord } from "../record";

const patienceMs = 30_000;

export async function down(): Promise<void> {
  const record = await liveRecord();
  if (record === undefined) return toStderr("No sandbox is running.");

  process.kill(record.pid, "SIGTERM");
  const deadline = Date.now() + patienceMs;
  while (await isAlive(record)) {
    if (Date.now() > deadline) {
      process.kill(record.pid, "SIGKILL");
      break;
    }
    await sleep(100);
  }
  releaseRecord(record);
  toStderr("The sandbox is down, and its tables and stacks are deleted.");
}
