import { isDeepStrictEqual } from "node:util";
import { declaredPlatform, routeOf } from "../../provider/model/connection";
import { fullName } from "../../provider/model/descriptor";
import { isError } from "../../provider/model/finding";
import { chartOf } from "../../provider/model/spread-chart";
import { takesSnapshots } from "../../provider/model/stack-settings";
import { isOnlyForgotten, isProtected, splitsOf, type Table } from "../../provider/model/table";
import { filledFrom, isKnown } from "../../provider/model/unknown";
import { refuseLosses } from "../../provider/plan/losses";
import { observe } from "../../provider/plan/observe";
import { offline } from "../../provider/plan/plan-table";
import { type Circumstances, outageRisk, planChange, planDrop } from "../../provider/plan/plan-work";
import { refuseReplacement, replacedBy } from "../../provider/plan/replacement";
import { type AssessedTable, assessDeclaredTable } from "../program/assess";
import { type Entry, entry } from "../report/report";
import { tableDifferences } from "./differences";
import { pendingSteps } from "./pending";
import { tableWork } from "./steps";
import {
  type Context,
  commonFields,
  type Earlier,
  isRenamedWithoutAlias,
  type Pair,
  protectedRemoval,
  renamedResource,
  unknownNote,
  unknownsOf,
} from "./subjects";

export function tableEntry({ before, after }: Pair<AssessedTable>, context: Context): Entry | undefined {
  if (!after) return before && removal(before, context);
  if (before && isUntouched(before, after)) return undefined;
  const continued = before && assessDeclaredTable(after, context, before.model);
  const [replacing] = continued
    ? replacedBy(before.model, filledFrom(continued.model, continued.gaps, before.model))
    : [];
  if (!before || !continued) return change({ after }, context);
  const clashes = after.findings.filter(({ rule, path }) => rule === "invalid-input" && path === "");
  if (!replacing)
    return change({ before, after: { ...continued, findings: [...clashes, ...continued.findings] } }, context);

  const created = change(
    { after: { ...after, model: { ...after.model, name: continued.model.name } } },
    context,
  ) as Entry;
  const dropped = removal(before, context);
  return entry({
    ...created,
    action: "replace",
    differences: tableDifferences(before.model, continued.model),
    findings: [...refuseReplacement(before.model, continued.model, replacing), ...created.findings],
    steps: [...created.steps, ...dropped.steps],
    notes: [...created.notes, ...dropped.notes],
    commands: [...created.commands, ...dropped.commands],
  });
}

/** Most tables of a large program are, and need no second look. */
function isUntouched(before: Earlier<AssessedTable>, after: AssessedTable): boolean {
  const comparable = ({ resource, model, gaps }: AssessedTable): unknown => [resource, model, gaps];
  return isDeepStrictEqual(comparable(before), comparable(after)) && !after.findings.some(isError) && !before.outputs;
}

function circumstancesOf({ connection }: Table, { config }: Context): Circumstances {
  return { platform: declaredPlatform(connection), takesSnapshots: takesSnapshots(config) };
}

function removal(before: Earlier<AssessedTable>, context: Context): Entry {
  const { model, outputs } = before;
  const stays =
    before.retainOnDelete || isOnlyForgotten({ ...model, ...(outputs && { adopted: Boolean(outputs.adopted) }) });
  const help = "first apply `deletionProtection: false` on its own, and remove the table in a later change.";
  return entry({
    kind: "table",
    action: stays ? "forget" : "drop",
    ...commonFields({ before }),
    ...tableWork(stays ? [] : planDrop(model, circumstancesOf(model, context))),
    differences: stays ? [] : tableDifferences(model, undefined),
    findings: isProtected(model) || before.protect ? [protectedRemoval("the table", help)] : [],
    notes: stays ? [`${fullName(model)} stays in HBase`] : [],
  });
}

function change(pair: Pair<AssessedTable> & { after: AssessedTable }, context: Context): Entry | undefined {
  const { before, after } = pair;
  const wanted = filledFrom(after.model, after.gaps, before?.model);
  const previous = before && filledFrom(before.model, before.gaps, wanted);
  const { seen, size } = context.tables.get(after.resource) ?? {};
  const adopted = !previous && wanted.adopt && seen?.live ? observe(wanted, seen.live) : undefined;
  const differences = tableDifferences(previous ?? adopted, wanted);
  const common = commonFields(pair);
  const consents = (wanted.allowDataLoss ?? []).filter((consent) => !previous?.allowDataLoss?.includes(consent));
  const isRenamed = isRenamedWithoutAlias(pair);
  const findings = [
    ...after.findings,
    ...(before && isRenamed && (before.protect || !wanted.adopt) ? [renamedResource(before, after)] : []),
  ];
  // A secret can't be compared here, but the provider looks at a table only if it has changed or drifted.
  const wasPlanned = context.tables.has(after.resource) && !context.drifted.has(after.subject);
  const changedUnseen =
    before && (!isDeepStrictEqual(before.gaps, after.gaps) || (wasPlanned && after.gaps.length > 0));
  const isChanged =
    !previous || isRenamed || changedUnseen || differences.length + consents.length > 0 || common.waivers?.length;
  if (!isChanged) {
    const errors = findings.filter(isError);
    return errors.length > 0 ? entry({ kind: "table", action: "none", ...common, findings: errors }) : undefined;
  }

  const circumstances = { ...circumstancesOf(wanted, context), ...(seen && { platform: seen.platform }) };
  const situation = seen ? { wanted, previous, live: seen.live } : offline(wanted, previous);
  const isBlindAdoption = !previous && !seen && wanted.adopt;
  const planned = isBlindAdoption ? [] : planChange(situation, circumstances, seen?.boundaries);
  const steps = [...planned, ...pendingSteps(before, wanted, planned)];
  const unknowns = unknownsOf(pair);
  const outage = outageRisk(steps, circumstances.platform);
  const keepsSplits = previous && isDeepStrictEqual(splitsOf(previous), splitsOf(wanted));
  return entry({
    kind: "table",
    action: previous ? "change" : adopted || isBlindAdoption ? "adopt" : "create",
    ...common,
    ...tableWork(steps),
    ...(!isKnown(after.gaps, "name", "namespace") && { commands: [] }),
    differences,
    consents,
    findings: [...(isKnown(after.gaps, "allowDataLoss") ? refuseLosses(steps, wanted, size) : []), ...findings],
    unchecked: [...after.deferred, ...(isBlindAdoption || (previous && unknowns.length > 0) ? ["data-loss"] : [])],
    notes: [
      ...(isBlindAdoption
        ? ["it is created if it doesn't exist; how a live table differs shows only in a real preview"]
        : []),
      ...(previous && routeOf(previous.connection ?? {}) !== routeOf(after.connection) ? [NEW_ADDRESS] : []),
      ...(size ? [size] : []),
      ...(outage ? [outage] : []),
      ...(keepsSplits ? [] : after.notes),
      ...unknownNote(unknowns),
    ],
    spread: after.spread && !keepsSplits ? chartOf(after.spread) : [],
  });
}

const NEW_ADDRESS = "its address changes; `pulumi preview` refuses one that leads to another cluster";
