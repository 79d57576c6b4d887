import * as hbase from "pulumi-apsaradb-hbase";

const sales = new hbase.Namespace("sales");

// The hash spreads the customers and can be computed again; a customer's newest order is the first row of a scan.
new hbase.Table("orders", {
  namespace: sales.name,
  optimizeFor: "latency",
  families: { d: { ttl: "90d", versions: 3 } },
  rowKey: {
    parts: [
      { kind: "hash", of: "customer", format: "hex", length: 4 },
      { kind: "value", name: "customer", format: "binary", length: 8 },
      { kind: "timestamp", name: "placedAt", newestFirst: true },
      { kind: "sequence", name: "order", format: "binary", length: 8 },
    ],
  },
  expected: { size: "2TB", data: "transactions" },
  splits: "auto",
});
