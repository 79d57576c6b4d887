import type { Kind } from "../model/vocabulary";
import { dynamicProvider, type Provider } from "./dynamic-provider";
import { namespaceLifecycle } from "./namespace";
import { parametersLifecycle } from "./parameters/lifecycle";
import type { Run } from "./run";
import { tableLifecycle } from "./table/lifecycle";

export function providersFor(run: () => Run): Record<Kind, Provider> {
  return {
    InstanceParameters: dynamicProvider(parametersLifecycle, run),
    Namespace: dynamicProvider(namespaceLifecycle, run),
    Table: dynamicProvider(tableLifecycle, run),
  };
}
