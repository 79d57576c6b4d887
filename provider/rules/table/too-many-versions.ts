import { familyRule, type TableRule } from "../table-rule";

const TOO_MANY = 100;

export const tooManyVersions: TableRule = familyRule(
  {
    id: "too-many-versions",
    level: "error",
    when: `\`versions\` is ${TOO_MANY} or more`,
    why: "Every version is stored and compacted, and all versions of a row stay in one region, which can't split inside a row.",
    guide: "2.2",
    bad: { families: { d: { versions: 100 } } },
    good: { families: { d: { versions: 99 } } },
  },
  ({ versions }) => {
    if (versions < TOO_MANY) return undefined;
    return {
      path: "versions",
      message: `each cell may be stored ${versions} times, so store files can grow to ${versions} times the current data.`,
      help: `keep fewer than ${TOO_MANY} versions; for a history, put the time in the row key.`,
    };
  },
);
