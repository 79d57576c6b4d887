// Calls the provider in-process, in the order that Pulumi's engine does. It is quick and can be watched;
// test/e2e covers the engine itself.
import { randomUUID } from "node:crypto";
import { providersFor } from "../../provider/resources/providers";
import { Run } from "../../provider/resources/run";

const KIND = Symbol("kind");
export const namespace = (args = {}) => ({ ...args, [KIND]: "Namespace" });

export const parameters = (args) => ({ ...args, [KIND]: "InstanceParameters" });

const wire = (value) => JSON.parse(JSON.stringify(value));

/** A program is a map from resource name to arguments: a table's, unless marked as another kind. */
export class Stack {
  resources = new Map();
  /** What the provider printed in the last operation. */
  said = "";
  now?: Date;

  constructor(
    public config: Record<string, string>,
    public env: Record<string, string> = {},
  ) {}

  outputs(name) {
    return this.resources.get(name)?.outputs;
  }

  /** The operation for each resource that changes. */
  preview(program) {
    return this.operation((providers) => this.walk(providers, program, false));
  }

  up(program) {
    return this.operation((providers) => this.walk(providers, program, true));
  }

  destroy() {
    return this.up({});
  }

  /** The resources that drifted. */
  refresh() {
    return this.operation(async (providers) => {
      const drift = {};
      const refreshOne = async ([name, { kind, id, inputs, outputs }]) => {
        const read = await providers[kind].read(id, wire(outputs));
        if (!read.id) {
          drift[name] = "delete";
          this.resources.delete(name);
          return;
        }
        if ((await providers[kind].diff(id, read.props, inputs)).changes) drift[name] = "update";
        this.resources.set(name, { kind, id, inputs: read.inputs, outputs: read.props });
      };
      await Promise.all([...this.resources].map(refreshOne));
      return drift;
    });
  }

  /** Runs between the checks and the writes, as a DBA might. */
  beforeApply?: () => Promise<unknown>;

  private async operation(work) {
    this.said = "";
    const say = (text) => {
      this.said += `${text}\n`;
    };
    const run = new Run({ get: (key) => this.config[key], env: this.env }, say, () => this.now ?? new Date());
    try {
      return await work(providersFor(() => run));
    } finally {
      await run.close();
    }
  }

  private async walk(providers, program, apply) {
    const operations = {};
    const doomed = [...this.resources].filter(([name]) => !Object.hasOwn(program, name));
    for (const [name] of doomed) operations[name] = "delete";
    const writes = [];
    try {
      for (const [name, args] of Object.entries(program)) {
        const kind = args[KIND] ?? "Table";
        const old = this.resources.get(name);
        const { operation, inputs } = await this.decide(providers[kind], name, args, old);
        if (operation === "same") {
          if (apply) old.inputs = inputs;
          continue;
        }
        operations[name] = operation;
        if (operation === "replace") doomed.push([name, old]);
        if (!apply) continue;
        await this.beforeApply?.();
        const write = this.write(providers[kind], name, { kind, inputs }, operation === "update" ? old : undefined);
        writes.push(write);
        write.catch(() => {});
        if (kind === "Namespace") await write;
      }
    } finally {
      await Promise.allSettled(writes);
    }
    await Promise.all(writes);
    for (const [name, old] of apply ? doomed.reverse() : []) {
      await providers[old.kind].delete(old.id, wire(old.outputs));
      if (this.resources.get(name) === old) this.resources.delete(name);
    }
    return operations;
  }

  private async decide(provider, name, args, old) {
    const declaration = { resource: name, token: randomUUID(), refused: false };
    const { inputs, failures } = await provider.check(old?.inputs ?? {}, wire({ ...args, declaration }));
    if (failures) throw new Error(failures[0].reason);
    if (!old) return { operation: "create", inputs };
    const { changes, replaces } = await provider.diff(old.id, wire(old.outputs), inputs);
    return { operation: replaces?.length ? "replace" : changes || old.failed ? "update" : "same", inputs };
  }

  private async write(provider, name, resource, old) {
    try {
      const { id = old?.id, outs } = await (old
        ? provider.update(old.id, wire(old.outputs), resource.inputs)
        : provider.create(resource.inputs));
      this.resources.set(name, { ...resource, id, outputs: outs });
    } catch (error) {
      if (error.id) this.resources.set(name, { ...resource, id: error.id, outputs: error.properties, failed: true });
      throw error;
    }
  }
}
