// The entry point that the stub in every stack's state loads. Its export must keep its name and arguments for ever.

import type { dynamic } from "@pulumi/pulumi";
import type { Kind } from "./model/vocabulary";
import { dynamicProvider, type Provider } from "./resources/dynamic-provider";
import { namespaceLifecycle } from "./resources/namespace";
import { Run } from "./resources/run";
import { tableLifecycle } from "./resources/table/lifecycle";

let run: Run;

const PROVIDERS = {
  Namespace: dynamicProvider(namespaceLifecycle, () => run),
  Table: dynamicProvider(tableLifecycle, () => run),
} satisfies Record<Kind, Provider>;

/** For Pulumi's use only. */
export function provider(kind: Kind): dynamic.ResourceProvider {
  if (!Object.hasOwn(PROVIDERS, kind)) throw new Error(`This release has no ${kind}: upgrade pulumi-apsaradb-hbase.`);
  return {
    ...PROVIDERS[kind],
    async configure({ config }) {
      run ??= new Run({ get: (key) => config.get(key), env: process.env }, (text) => console.log(text));
    },
  };
}
