import * as hbase from "pulumi-apsaradb-hbase";

const monitoring = new hbase.Namespace("monitoring");

// Thousands of series write at once, so a series followed by a time has no hot spot, and one scan reads a range of time.
new hbase.Table("points", {
  namespace: monitoring.name,
  optimizeFor: "storage",
  families: { v: { ttl: "400d" } },
  rowKey: {
    parts: [
      { kind: "hash", of: "series", format: "binary", length: 2 },
      { kind: "value", name: "series", format: "binary", length: 4, distinct: 50_000 },
      { kind: "timestamp", name: "time" },
    ],
  },
  expected: { size: "3TB", data: "monitoring" },
  splits: "auto",
});
