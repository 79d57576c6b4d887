import * as hbase from "pulumi-apsaradb-hbase";

new hbase.Namespace("legacy", { adopt: true });

new hbase.Table("legacy:audit", {
  adopt: true,
  families: { a: { compression: "LZ4", encoding: "DIFF", versions: 1000, ttl: "365d" } },
  splits: { algorithm: "hex", regions: 8 },
  waive: { "too-many-versions": "it was so when it was brought under management" },
});
