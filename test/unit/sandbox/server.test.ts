import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { scratch } from "../../../sandbox/scratch";
import { startServer } from "../../../sandbox/server";

function serve(script, timeoutMs = 20_000) {
  const dir = scratch("server");
  onTestFinished(dir.remove);
  const log = join(dir.path, "log");
  const options = { name: "Toy", command: "sh", args: ["-c", script], cwd: dir.path, log, ready: /ready/, timeoutMs };
  return { log, started: startServer(options) };
}

it("quotes the log of a server that ends while starting", async () => {
  await expect(serve("echo port in use >&2").started).rejects.toThrow(/Toy ended while starting.*\nport in use/);
});

it("stops a server that is not ready in time", async () => {
  const { log, started } = serve("echo $$; exec sleep 60", 1000);
  await expect(started).rejects.toThrow("Toy was not ready after 1 s");
  const pid = Number.parseInt(readFileSync(log, "utf8"), 10);
  expect(() => process.kill(pid, 0)).toThrow("ESRCH");
});
