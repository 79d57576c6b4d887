import { isPlain, type Plain } from "../../provider/model/records";
import { valueAt, withValueAt } from "../../provider/model/unknown";
import type { LogEntry } from "../../provider/resources/review-log";
import {
  type Assessed,
  type AssessedNamespace,
  type AssessedParameters,
  type AssessedTable,
  assessProgram,
} from "../program/assess";
import type { Located } from "../program/declared";
import type { Program } from "../program/evaluate";
import { type Entry, entry } from "../report/report";
import { driftedReads, ownersIn } from "./drift";
import { namespaceEntries } from "./namespace-entry";
import { pairUp } from "./pairs";
import { parametersEntries } from "./parameters-entry";
import { type Context, commonFields, type Earlier, ENTRY_KINDS, type Pair } from "./subjects";
import { tableEntry } from "./table-entry";
import { withHonestCommands, withoutSecrets } from "./unseen";

/** What `pulumi up` would do to get from `before` to `program`. `log` is what a real preview saw on the way. */
export function changesBetween(before: Earlier[], program: Program, log: LogEntry[] = []): Entry[] {
  const ownerOf = ownersIn(before);
  const context: Context = {
    config: program.config,
    program: assessProgram({ ...program, declared: program.declared.map((one) => ignoringChanges(one, before)) }),
    tables: new Map(log.flatMap((logged) => (logged.type === "table" ? [[logged.resource, logged]] : []))),
    drifted: new Set(driftedReads(log).map(ownerOf)),
    moved: new Set(log.flatMap((logged) => (logged.type === "moved" ? [ownerOf(logged)] : []))),
    instances: log.filter((logged) => logged.type === "instance"),
  };
  const refusals = log.filter((logged) => logged.type === "refused");
  return pairUp(before, context.program).flatMap((pair) =>
    withRefusals(entriesFor(pair, context), pair, refusals).map((found) => withHonestCommands(found, pair)),
  );
}

/** Pulumi's `ignoreChanges` puts the old value in place of the new. */
function ignoringChanges(declared: Located, before: Earlier[]): Located {
  const { ignoreChanges = [], identities = [] } = declared;
  const old = ignoreChanges.length > 0 && before.find((one) => identities.includes(one.identities?.[0] ?? ""));
  if (!old) return declared;
  const paths = ignoreChanges.map((path) =>
    [...path.matchAll(/\["(.*?)"\]|[^.[]+/g)].map(([key, quoted]) => quoted ?? key),
  );
  const isPlainPath = (path: string[]): boolean =>
    !path.includes("*") && isPlain(valueAt(declared.args, path.slice(0, -1)));
  const kept = (args: Plain, path: string[]): Plain => withValueAt(args, path, valueAt(old.args, path));
  return { ...declared, args: paths.filter(isPlainPath).reduce(kept, declared.args) };
}

function entriesFor(pair: Pair<Assessed>, context: Context): Entry[] {
  switch (((pair.after ?? pair.before) as Assessed).kind) {
    case "Table":
      return [tableEntry(pair as Pair<AssessedTable>, context) ?? []].flat();
    case "Namespace":
      return namespaceEntries(pair as Pair<AssessedNamespace>, context);
    case "InstanceParameters":
      return parametersEntries(pair as Pair<AssessedParameters>, context);
  }
}

/** Adds what only the provider could know, such as a name that is taken. A loss from undoing drift is listed with the drift. */
function withRefusals(entries: Entry[], pair: Pair<Assessed>, refusals: (LogEntry & { type: "refused" })[]): Entry[] {
  const { before, after } = pair;
  const [first, ...rest] = entries;
  const findings = refusals
    .filter(
      ({ kind, resource, subject }) =>
        kind === after?.kind && (resource ? resource === after.resource : subject === before?.subject),
    )
    .flatMap((refusal) => refusal.findings)
    .filter(({ rule }) => first || rule !== "data-loss")
    .filter(({ rule, path }) => !first?.findings.some((known) => known.rule === rule && known.path === path))
    .map((finding) => withoutSecrets(finding, pair));
  if (!after || findings.length === 0) return entries;
  const refused = first ?? entry({ kind: ENTRY_KINDS[after.kind], action: "none", ...commonFields(pair) });
  return [{ ...refused, findings: [...findings, ...refused.findings] }, ...rest];
}
