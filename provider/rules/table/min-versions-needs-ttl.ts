import { familyRule, type TableRule } from "../table-rule";

export const minVersionsNeedsTtl: TableRule = familyRule(
  {
    id: "min-versions-needs-ttl",
    level: "error",
    when: "`minVersions` is above 0 and the family never expires",
    why: "`minVersions` is the number of versions that outlive the TTL. Without a TTL it does nothing, which is rarely what was meant.",
    guide: "2.2",
    bad: { families: { d: { versions: 3, minVersions: 1 } } },
    good: { families: { d: { versions: 3, minVersions: 1, ttl: "90d" } } },
  },
  (family) => {
    if (family.minVersions === 0 || family.ttl !== "forever") return undefined;
    return {
      path: "minVersions",
      message: `a \`minVersions\` of ${family.minVersions} does nothing, since no cell of this family expires.`,
      help: "add a `ttl`, or remove `minVersions`.",
    };
  },
);
