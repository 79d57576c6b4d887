// The wording that the formats share.
import { type Entry, type Report, statusOf } from "./report";

export interface Section {
  title?: string;
  entries: Entry[];
  /** The headings of the two sides of a difference. */
  sides: [string, string];
  /** What happens, or has happened, to an entry. */
  actionOf(entry: Entry): string;
}

const ACTIONS: Record<Entry["action"], string> = {
  create: "create",
  adopt: "adopt",
  change: "change",
  replace: "replace with an empty one",
  drop: "drop",
  forget: "stop managing",
  none: "unchanged",
};

export function sectionsOf({ command, changes, drift }: Report): Section[] {
  if (command === "compare") {
    const actionOf = ({ action }: Entry): string =>
      ({ create: "only in B", drop: "only in A" })[action as string] ?? "differs";
    return [{ entries: changes, sides: ["A", "B"], actionOf }];
  }
  return [
    { entries: changes, sides: ["Before", "After"], actionOf: ({ action }) => ACTIONS[action] },
    {
      title: "Drift: changed outside Pulumi. The steps are what `pulumi up --refresh` would do about it.",
      entries: drift,
      sides: ["State", "Live"],
      actionOf: ({ action }) => (action === "create" ? "deleted by hand" : "changed by hand"),
    },
  ];
}

/** One line for a format that has no room for more. */
export function headline(entry: Entry, { actionOf }: Section): string {
  return `${entry.kind} ${entry.subject}: ${actionOf(entry)} (${statusOf(entry)})`;
}

export function printDifference({ path, before, after }: Entry["differences"][number]): string {
  return before === undefined ? `${path}: ${after}` : `${path}: ${before} -> ${after ?? "(none)"}`;
}
