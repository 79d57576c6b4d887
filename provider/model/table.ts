import type { z } from "zod";
import { type Arguments, type Blank, readArguments } from "./arguments";
import { connectionSchema } from "./connection";
import { consentSchema } from "./consent";
import { DEFAULT_NAMESPACE, parseFullName, type TableName } from "./descriptor";
import { canonicalFamily, familySchema } from "./family";
import { checkFamilyName, checkNamespaceName, checkTableName } from "./names";
import { mapValues, withoutEmpty } from "./records";
import { shapeOf } from "./setting";
import { splitsSchema } from "./splits";
import { limitsBroken } from "./table-limits";
import { TABLE_SETTINGS } from "./table-settings";
import { checked, flag, listOf, mapOf, object, text } from "./values";

const MOST_CONSENTS = 1000;

const qualifiedName = checked(text, (written) => {
  const { namespace, name } = parseFullName(written);
  checkNamespaceName(namespace);
  checkTableName(name);
});

const tableSchema = object({
  name: qualifiedName.optional(),
  namespace: checked(text, checkNamespaceName).optional(),
  connection: connectionSchema.optional(),
  families: mapOf(familySchema, checkFamilyName),
  splits: splitsSchema.optional(),
  ...shapeOf(TABLE_SETTINGS),
  allowDataLoss: listOf(consentSchema, MOST_CONSENTS).optional(),
  deletionProtection: flag.optional(),
  adopt: flag.optional(),
  waive: mapOf(text).optional(),
});

/** A table's arguments in canonical form: one spelling for each meaning, and defaults left out. */
export type TableArguments = z.output<typeof tableSchema>;

/** The same, once the name is settled. */
export type Table = TableArguments & TableName;

const blank: Blank = (path) => {
  const [argument = "", key] = path;
  if (argument === "families") {
    if (key === undefined) return { path, placeholder: {} };
    const keepsName = path.length === 2 && checked(text, checkFamilyName).safeParse(key).success;
    return { path: path.slice(0, 3), placeholder: keepsName ? {} : undefined };
  }
  return { path: argument === "waive" ? path.slice(0, 2) : [argument] };
};

export function readTable(args: unknown): Arguments<TableArguments> {
  const { value, gaps, findings } = readArguments(tableSchema, args, blank);
  return { value: canonicalTable(value), gaps, findings: [...findings, ...limitsBroken(value, gaps)] };
}

export function canonicalTable<T extends TableArguments>(table: T): T {
  return withoutEmpty(
    {
      ...table,
      ...(table.name?.includes(":") ? parseFullName(table.name) : {}),
      families: mapValues(table.families, canonicalFamily),
      allowDataLoss: [...new Set(table.allowDataLoss)].sort(),
      deletionProtection: table.deletionProtection === false ? false : undefined,
      adopt: table.adopt || undefined,
    },
    "families",
  );
}

/** `fallback` is the name in the state, else the resource's name, which may be `ns:table`. */
export function named<T extends TableArguments>(table: T, fallback: string): T & TableName {
  const implied =
    table.name === undefined ? parseFullName(fallback) : { namespace: DEFAULT_NAMESPACE, name: table.name };
  return { ...table, name: implied.name, namespace: table.namespace ?? implied.namespace };
}

export function isProtected(table: Pick<TableArguments, "deletionProtection">): boolean {
  return table.deletionProtection !== false;
}
