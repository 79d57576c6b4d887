import { fullName } from "../../model/descriptor";
import type { Lifecycle } from "../lifecycle";
import { applyTable } from "./apply";
import { checkTable } from "./check";
import { deleteTable } from "./delete";
import { diffTable } from "./diff";
import { readTableState } from "./read";
import { inputsOf, isSameRoute, outputsOf, type TableInputs, type TableState, touchesServer } from "./state";

export const tableLifecycle: Lifecycle<TableInputs, TableState> = {
  subject: fullName,
  inputsOf,
  check: checkTable,
  diff: diffTable,
  read: readTableState,
  delete: deleteTable,

  create(run, inputs) {
    // `pulumi up --replace` creates a resource for a table that the stack has already. The table is handed over.
    const replaced = run.declarations.find(fullName(inputs), inputs.connection)?.previous as TableInputs | undefined;
    const outputs = { fullName: fullName(inputs), regions: 0, unmanagedFamilies: [], adopted: replaced?.adopt };
    const handedOver = replaced && isSameRoute(replaced, inputs) ? { ...replaced, ...outputs } : undefined;
    return applyTable(run, inputs, handedOver, inputs.timeouts?.create);
  },

  async update(run, state, inputs) {
    if (!state.unconfirmed && !touchesServer(inputsOf(state), inputs)) return { ...inputs, ...outputsOf(state) };
    return applyTable(run, inputs, state, inputs.timeouts?.update);
  },
};
