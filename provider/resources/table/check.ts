import { fullName, parseFullName } from "../../model/descriptor";
import { isError } from "../../model/finding";
import { checkNamespaceName, checkTableName } from "../../model/names";
import { named } from "../../model/table";
import { refuseReplacement, replacedBy } from "../../plan/replacement";
import { assessTable } from "../../rules/assess-table";
import { ruleLevels } from "../../rules/levels";
import { declare, isKnown, toInputs, withUnknowns } from "../checking";
import { type CheckRequest, refuse } from "../lifecycle";
import type { Run } from "../run";
import { previewTable } from "./preview";
import { type TableInputs, touchesServer } from "./state";

export async function checkTable(run: Run, request: CheckRequest<TableInputs>): Promise<TableInputs> {
  const { args, declaration, previous } = request;
  // The program ran the rules too, but a transformation may have changed the arguments since.
  const { value, gaps, findings } = assessTable(args, { levels: ruleLevels(run.config) });
  const implied = parseFullName(declaration.resource);
  const table = named(value, fullName({ ...implied, name: previous?.name ?? implied.name }));
  refuse(fullName(table), findings.filter(isError));
  const inputs = toInputs(run, request, { value: table, gaps });

  const [replacing] = previous ? replacedBy(previous, inputs) : [];
  if (previous && replacing) refuse(fullName(previous), refuseReplacement(previous, inputs, replacing));
  const managed = replacing ? undefined : previous;
  if (isKnown(gaps, "name", "namespace", "connection")) {
    checkNamespaceName(inputs.namespace);
    checkTableName(inputs.name);
    declare(run, fullName(inputs), {
      resource: declaration.resource,
      connection: inputs.connection,
    });
  }
  // `pulumi up --replace` withholds the state, and with it the name that an alias carried over.
  for (const name of !previous && value.name === undefined ? (declaration.aliases ?? []) : []) {
    run.declarations.spare(fullName(named(value, name)));
  }
  if (!managed || gaps.length > 0 || touchesServer(managed, inputs)) {
    await previewTable(run, { inputs, gaps, previous: managed, replaced: replacing ? previous : undefined });
  }
  return withUnknowns(inputs, gaps);
}
