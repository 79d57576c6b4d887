import * as pulumi from "@pulumi/pulumi";
import * as hbase from "pulumi-apsaradb-hbase";
import document from "./schema.json";

// Production sets no overrides, and so gets the document as it is.
const overrides = new pulumi.Config().getObject<hbase.SchemaOverrides>("overrides");

const shop = new hbase.Schema("shop", { document, overrides });

export const tables = shop.tables.apply((byName) => Object.keys(byName));
