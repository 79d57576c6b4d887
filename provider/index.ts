// The entry point that the stub in every stack's state loads. Its export must keep its name and arguments for ever.
import type { dynamic } from "@pulumi/pulumi";
import type { Kind } from "./model/vocabulary";
import { providersFor } from "./resources/providers";
import { Run } from "./resources/run";

let run: Run;
const providers = providersFor(() => run);

/** For Pulumi's use only. */
export function provider(kind: Kind): dynamic.ResourceProvider {
  if (!Object.hasOwn(providers, kind)) throw new Error(`This release has no ${kind}: upgrade pulumi-apsaradb-hbase.`);
  return {
    ...providers[kind],
    async configure({ config }) {
      run ??= new Run({ get: (key) => config.get(key), env: process.env }, (text) => console.log(text));
    },
  };
}
