import type { RuleDescription } from "./rule";
import { familyCount } from "./table/family-count";
import { minVersionsBelowVersions } from "./table/min-versions-below-versions";
import { minVersionsNeedsTtl } from "./table/min-versions-needs-ttl";
import { tooManyVersions } from "./table/too-many-versions";
import type { TableRule } from "./table-rule";

export const TABLE_RULES: readonly TableRule[] = [
  familyCount,
  tooManyVersions,
  minVersionsNeedsTtl,
  minVersionsBelowVersions,
];

export const ALL_RULES: readonly RuleDescription[] = [...TABLE_RULES];
