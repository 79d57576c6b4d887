// Runs a Pulumi program in a process of its own, against mocks of the engine, and sends back what it declares.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type * as Pulumi from "@pulumi/pulumi";
import { messageOf } from "../../provider/model/errors";
import { setOfflineHook } from "../../sdk/offline-hook";
import { type Located, locationIn, type Outcome } from "./declared";
import type { Entry, Project } from "./project";

function finish(outcome: Outcome): void {
  process.send?.(outcome, () => process.exit());
}

function fail(error: unknown): void {
  const location = error instanceof Error ? locationIn(error.stack ?? "") : undefined;
  const cause = messageOf(error).split("\nRequire stack:")[0];
  finish({ failure: `${location ? `${location.file}:${location.line}: ` : ""}${cause}` });
}

/** As at preview, what a provider would compute is unknown. Only our resources' names are filled in, as `check` does. */
function outputsOf({ type, name, inputs }: Pulumi.runtime.MockResourceArgs): Record<string, unknown> {
  if (type.endsWith("/hbase:Namespace")) return { name, ...inputs };
  if (!type.endsWith("/hbase:Table")) return inputs;
  const [table, namespace = "default"] = String(inputs.name ?? name)
    .split(":")
    .reverse();
  return { namespace, ...inputs, name: table };
}

async function run({ name, stack, entry }: Project & Entry): Promise<void> {
  const pulumi = createRequire(entry)("@pulumi/pulumi") as typeof Pulumi;
  const mocks: Pulumi.runtime.Mocks = {
    newResource: (args) => ({ id: undefined, state: outputsOf(args) }),
    call: ({ inputs }) => inputs,
  };
  await pulumi.runtime.setMocks(mocks, name, stack, true, "organization");

  const declared: Located[] = [];
  let constructed = 0;
  let unresolved = 0;
  setOfflineHook((resource, stack) => {
    const at = constructed++;
    unresolved++;
    resource.then((resolved) => {
      declared[at] = { ...resolved, location: locationIn(stack) };
      unresolved--;
    }, fail);
  });

  let hasLoaded = false;
  process.once("beforeExit", () =>
    finish(hasLoaded && unresolved === 0 ? { declared } : { failure: "it waits for a promise that never settles" }),
  );
  const exported = await import(pathToFileURL(entry).href);
  // A program may export a function, which Pulumi calls.
  const main: unknown = exported.default?.default ?? exported.default;
  if (typeof main === "function") await main();
  hasLoaded = true;
}

process.on("uncaughtException", fail).on("unhandledRejection", fail);
process.once("message", (project) => {
  process.channel?.unref();
  run(project as Project & Entry).catch(fail);
});
