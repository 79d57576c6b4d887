import * as pulumi from "@pulumi/pulumi";
import * as hbase from "pulumi-apsaradb-hbase";

const config = new pulumi.Config();
const shop = new hbase.Namespace("shop", { name: config.get("namespace") });

const orders = new hbase.Table("orders", {
  namespace: shop.name,
  families: {
    d: {
      compression: config.get("compression") ?? "LZ4",
      encoding: "DIFF",
      ttl: config.get("ttl") ?? "90d",
      versions: config.getNumber("versions") ?? 3,
    },
  },
  splits: { algorithm: "hex", regions: 16 },
  deletionProtection: config.getBoolean("deletionProtection") ?? true,
});

export const table = orders.fullName;
export const regions = orders.regions;
