import type { Kind } from "../model/vocabulary";
import { dynamicProvider, type Provider } from "./dynamic-provider";
import type { Lifecycle } from "./lifecycle";
import { namespaceLifecycle } from "./namespace";
import { parametersLifecycle } from "./parameters/lifecycle";
import { isUnderReview } from "./review-log";
import type { Run } from "./run";
import type { StoredInputs } from "./state";
import { tableLifecycle } from "./table/lifecycle";
import { underReview } from "./under-review";

export function providersFor(run: () => Run): Record<Kind, Provider> {
  const provide = <Inputs extends StoredInputs, State extends Inputs>(
    kind: Kind,
    lifecycle: Lifecycle<Inputs, State>,
  ) => dynamicProvider(isUnderReview() ? underReview(kind, lifecycle) : lifecycle, run);
  return {
    InstanceParameters: provide("InstanceParameters", parametersLifecycle),
    Namespace: provide("Namespace", namespaceLifecycle),
    Table: provide("Table", tableLifecycle),
  };
}
