import { type TableRule, tableRule } from "../table-rule";

const AT_RISK = new Map([
  ["SKIP_WAL", "every write since its last flush, which can be an hour ago"],
  ["ASYNC_WAL", "the last second or so of writes"],
]);

export const skipWal: TableRule = tableRule(
  {
    id: "skip-wal",
    level: "warning",
    when: "`durability` is SKIP_WAL or ASYNC_WAL",
    why: "Writes are faster without waiting for the write-ahead log, and are lost in a crash although they were acknowledged.",
    guide: "1.3",
    bad: { families: { d: {} }, durability: "ASYNC_WAL" },
    good: { families: { d: {} }, durability: "SYNC_WAL" },
  },
  ({ durability = "" }) => {
    if (!AT_RISK.has(durability)) return undefined;
    return {
      path: "durability",
      message: `with ${durability}, a region server that crashes loses ${AT_RISK.get(durability)}.`,
      help: "remove `durability`, or waive this if the data can be loaded again.",
    };
  },
);
