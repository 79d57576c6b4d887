import * as pulumi from "@pulumi/pulumi";
import * as hbase from "pulumi-apsaradb-hbase";

const release = new hbase.Namespace("release_0_1_0", { configuration: { "hbase.namespace.quota.maxtables": "20" } });
const deletionProtection = false;

new hbase.Table(
  "everything",
  {
    namespace: release.name,
    families: {
      d: {
        compression: "zstd",
        encoding: "FAST_DIFF",
        bloomFilter: "ROWCOL",
        versions: 500,
        minVersions: 1,
        ttl: "90d",
        keepDeletedCells: true,
        blockSize: "32KB",
        blockCache: false,
        inMemory: true,
        replicationScope: 1,
        storagePolicy: "HOT",
        attributes: { owner: "orders" },
        configuration: { "hbase.hstore.blockingStoreFiles": "30" },
        expected: { rows: 1000000, maxCellSize: "1KB" },
      },
      m: { compression: "GZ", mob: { threshold: "200KB" } },
    },
    splits: { keys: ["\\x00\\x01", "m", "\\xFF"] },
    maxRegionSize: "20GB",
    memstoreFlushSize: "256MB",
    durability: "SYNC_WAL",
    readOnly: false,
    regionReplication: 1,
    splitPolicy: "org.apache.hadoop.hbase.regionserver.ConstantSizeRegionSplitPolicy",
    attributes: { token: pulumi.secret("not a real one") },
    configuration: { "hbase.hregion.majorcompaction": "0" },
    resplit: "now",
    compact: "now",
    allowDataLoss: ["drop:old"],
    waive: { "too-many-versions": "an audit trail" },
    deletionProtection,
  },
  { customTimeouts: { update: "10m" } },
);

new hbase.Table("auto", {
  namespace: release.name,
  optimizeFor: "latency",
  families: { d: {} },
  rowKey: {
    parts: [
      { kind: "hash", of: "id", format: "hex", length: 4 },
      { kind: "value", name: "id" },
    ],
  },
  expected: { size: "100GB", data: "transactions" },
  splits: "auto",
  deletionProtection,
});

new hbase.Schema("clone", {
  document: {
    version: 1,
    namespaces: {},
    tables: {
      "source:log": { optimizeFor: "storage", families: { l: {} }, splits: { algorithm: "decimal", regions: 8 } },
    },
  },
  overrides: { namespaces: { source: "release_0_1_0_clone" }, regionScale: 0.25, maxTtl: "7d", deletionProtection },
});

new hbase.InstanceParameters("tuning", { parameters: hbase.presets.readHeavy, restoreOnDelete: true });
