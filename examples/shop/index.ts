import * as pulumi from "@pulumi/pulumi";
import * as hbase from "pulumi-apsaradb-hbase";

const compression = new pulumi.Config().get("compression") ?? "LZ4";

const shop = new hbase.Namespace("shop");

const orders = new hbase.Table("orders", {
  namespace: shop.name,
  families: { d: { compression, encoding: "DIFF", ttl: "90d", versions: 3 } },
  splits: { algorithm: "hex", regions: 16 },
});

const customers = new hbase.Table("customers", {
  namespace: shop.name,
  families: { p: { compression, encoding: "DIFF" } },
  splits: { algorithm: "decimal", regions: 4 },
});

export const tables = [orders.fullName, customers.fullName];
