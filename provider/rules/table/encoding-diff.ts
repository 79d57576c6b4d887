import { familyRule, type TableRule } from "../table-rule";

export const encodingDiff: TableRule = familyRule(
  {
    id: "encoding-diff",
    level: "note",
    when: "the encoding is not DIFF",
    why: "Neighbouring cells repeat most of their key, and DIFF stores only what differs, on disk and in the cache.",
    guide: "1.1",
    bad: { families: { d: { encoding: "FAST_DIFF" } } },
    good: { families: { d: { encoding: "DIFF" } } },
  },
  ({ encoding }) => {
    if (encoding === "DIFF") return undefined;
    const message =
      encoding === "NONE"
        ? "every cell stores its whole row key, family and qualifier."
        : `the family uses ${encoding}, and the guide recommends DIFF.`;
    return { path: "encoding", message, help: 'set `encoding: "DIFF"`, or `optimizeFor`.' };
  },
);
