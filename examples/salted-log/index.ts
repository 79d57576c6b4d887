import * as hbase from "pulumi-apsaradb-hbase";

const logs = new hbase.Namespace("logs");

// Keys in time order would all go to one region. A writer takes a salt at random, and a reader scans all four.
new hbase.Table("access", {
  namespace: logs.name,
  optimizeFor: "storage",
  families: { l: { ttl: "30d", blockCache: false } },
  rowKey: {
    parts: [
      { kind: "salt", values: ["a-", "b-", "c-", "d-"] },
      { kind: "timestamp", name: "time" },
      { kind: "sequence", name: "line", length: 4 },
    ],
  },
  expected: { size: "170GB", data: "logs" },
  splits: "auto",
});
