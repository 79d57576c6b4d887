// A program's resources, read and checked as `pulumi preview` would.

import { type Connection, platformOf, routeOf, withDefaults } from "../../provider/model/connection";
import { fullName } from "../../provider/model/descriptor";
import { UserError } from "../../provider/model/errors";
import { type Finding, invalidInput } from "../../provider/model/finding";
import { checkNamespaceName, checkTableName } from "../../provider/model/names";
import { type Namespace, readNamespace } from "../../provider/model/namespace";
import type { Parameters } from "../../provider/model/parameters";
import { withoutEmpty } from "../../provider/model/records";
import { impliedName, named, type Table } from "../../provider/model/table";
import { quote } from "../../provider/model/text";
import { isKnown, type Path } from "../../provider/model/unknown";
import { assessParameters } from "../../provider/rules/assess-parameters";
import { assessTable, type TableAssessment } from "../../provider/rules/assess-table";
import { ruleLevels } from "../../provider/rules/levels";
import type { Located } from "./declared";
import type { Program } from "./evaluate";

interface Common extends Located {
  /** Its name in HBase. */
  subject: string;
  connection: Connection;
  findings: Finding[];
  gaps: readonly Path[];
  /** Rules that could not be checked offline. */
  deferred: string[];
}

export type AssessedTable = Common &
  Pick<TableAssessment, "notes" | "spread" | "waived"> & { kind: "Table"; model: Table };
export type AssessedParameters = Common & { kind: "InstanceParameters"; model: Parameters };
export type AssessedNamespace = Common & { kind: "Namespace"; model: Namespace };
export type Assessed = AssessedTable | AssessedParameters | AssessedNamespace;

const ASSESS = { Table: assessDeclaredTable, Namespace: assessNamespace, InstanceParameters: assessDeclaredParameters };

export function assessProgram({ declared, config }: Program): Assessed[] {
  const seen = new Map<string, Located>();
  return declared.map((resource) => {
    const assessed = ASSESS[resource.kind](resource, { config });
    if (!isKnown(assessed.gaps, "name", "namespace", "connection")) return assessed;
    for (const claim of assessed.kind === "InstanceParameters"
      ? Object.keys(assessed.model.parameters)
      : [assessed.subject]) {
      const key = [assessed.kind, claim, routeOf(assessed.connection)].join(" ");
      const rival = seen.get(key);
      seen.set(key, rival ?? resource);
      if (rival)
        assessed.findings.push(
          invalidInput("", `the resource ${quote(rival.resource)} declares ${claim} too.`, "keep one of them."),
        );
    }
    return assessed;
  });
}

function assessDeclaredParameters(declared: Located, { config }: Pick<Program, "config">): AssessedParameters {
  const { value, ...assessment } = assessParameters(declared.args, { levels: ruleLevels(config) });
  const connection = withDefaults(value.connection, config);
  return {
    ...declared,
    ...assessment,
    kind: "InstanceParameters",
    subject: declared.resource,
    connection,
    // As in the state, which keeps no address for parameters.
    model: { ...value, connection: withoutEmpty({ instanceId: connection.instanceId, region: connection.region }) },
  };
}

export function assessDeclaredTable(
  declared: Located,
  { config }: Pick<Program, "config">,
  previous?: Table,
): AssessedTable {
  const context = { levels: ruleLevels(config), platform: platformOf(declared.args.connection, config), previous };
  const { value, findings, ...assessment } = assessTable(declared.args, context);
  const connection = withDefaults(value.connection, config);
  const model = { ...named(value, impliedName(declared.resource, previous)), connection };
  const misnamed = assessment.gaps.some(([key]) => key === "name")
    ? []
    : badName(() => [checkNamespaceName(model.namespace), checkTableName(model.name)]);
  return {
    ...declared,
    ...assessment,
    kind: "Table",
    subject: fullName(model),
    connection,
    model,
    findings: [...misnamed, ...findings],
  };
}

function assessNamespace(declared: Located, { config }: Pick<Program, "config">): Assessed {
  const { value, gaps, findings } = readNamespace(declared.args);
  const connection = withDefaults(value.connection, config);
  const model = { name: declared.resource, ...value, connection };
  const misnamed = gaps.some(([key]) => key === "name") ? [] : badName(() => checkNamespaceName(model.name));
  return {
    ...declared,
    kind: "Namespace",
    subject: model.name,
    connection,
    model,
    gaps,
    deferred: [],
    findings: [...misnamed, ...findings],
  };
}

/** A name that comes from the resource's name has not been through the schema. */
function badName(check: () => unknown): Finding[] {
  try {
    check();
    return [];
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return [invalidInput("name", error.problem, error.help)];
  }
}
