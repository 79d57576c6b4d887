import { type TableRule, tableRule } from "../table-rule";

export const familyCount: TableRule = tableRule(
  {
    id: "family-count",
    level: "error",
    when: "a table has more than three families; three is a warning",
    why: "A region's families flush and compact together, so a busy family makes the others write small files. One is best, and two is fine.",
    guide: "2.2",
    bad: { families: { a: {}, b: {}, c: {}, d: {} } },
    good: { families: { a: {}, b: {} } },
  },
  (table) => {
    const families = Object.keys(table.families).length;
    if (families < 3) return undefined;
    return {
      level: families === 3 ? "warning" : "error",
      path: "families",
      message: `${families} families flush and compact together: each flush of a region can write ${families} files.`,
      help: "keep one or two families, and tell columns apart by their qualifier.",
    };
  },
);
