import { familyRule, type TableRule } from "../table-rule";

export const bloomFilterOff: TableRule = familyRule(
  {
    id: "bloom-filter-off",
    level: "warning",
    when: "the bloom filter is NONE",
    why: "A bloom filter lets a get skip the store files that don't hold its row.",
    guide: "1.2",
    bad: { families: { d: { bloomFilter: "NONE" } } },
    good: { families: { d: { bloomFilter: "ROW" } } },
  },
  ({ bloomFilter }) => {
    if (bloomFilter !== "NONE") return undefined;
    return {
      path: "bloomFilter",
      message: "each get has to look in every store file of its region.",
      help: 'remove `bloomFilter` to get "ROW".',
    };
  },
);
