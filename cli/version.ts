import { readFileSync } from "node:fs";

const manifest = readFileSync(require.resolve("pulumi-apsaradb-hbase/package.json"), "utf8");

export const VERSION: string = JSON.parse(manifest).version;
