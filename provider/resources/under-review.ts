// Pulumi stops at the first resource that is refused. For `review`, refusals are logged instead, and nothing can be written.
import { UserError } from "../model/errors";
import type { Finding } from "../model/finding";
import type { Kind } from "../model/vocabulary";
import { type Lifecycle, Refusal } from "./lifecycle";
import { logForReview, REVIEW_LOG } from "./review-log";
import { FORMAT_VERSION, type StoredInputs } from "./state";

export function underReview<Inputs extends StoredInputs, State extends Inputs>(
  kind: Kind,
  lifecycle: Lifecycle<Inputs, State>,
): Lifecycle<Inputs, State> {
  return {
    ...lifecycle,
    check: (run, request) =>
      lifecycle.check(run, request).catch((error: unknown) => {
        const { args, previous, declaration } = request;
        logForReview({ type: "refused", kind, resource: declaration.resource, findings: findingsOf(error) });
        const stopgap = { name: declaration.resource, ...args, formatVersion: FORMAT_VERSION };
        return previous ?? (stopgap as unknown as Inputs);
      }),
    diff: (run, state, inputs) =>
      lifecycle.diff(run, state, inputs).then(
        // Pulumi would refuse to replace what is protected.
        ({ changes }) => ({ changes }),
        (error: unknown) => {
          logForReview({ type: "refused", kind, subject: lifecycle.subject(state), findings: findingsOf(error) });
          return { changes: true };
        },
      ),
    async read(run, state) {
      const read = await lifecycle.read(run, state);
      const [stored, live] = [state, read].map((one) => one && JSON.parse(JSON.stringify(lifecycle.inputsOf(one))));
      logForReview({ type: "read", kind, stored, live });
      return read;
    },
    create: refuseToWrite,
    update: refuseToWrite,
    delete: refuseToWrite,
  };
}

function findingsOf(error: unknown): Finding[] {
  if (error instanceof Refusal) return [...error.findings];
  if (!(error instanceof UserError)) throw error;
  return [{ rule: "refused", level: "error", path: "", message: error.problem, help: error.help }];
}

function refuseToWrite(): never {
  throw new UserError(`${REVIEW_LOG} is set, which is for previews only.`, "unset it.");
}
