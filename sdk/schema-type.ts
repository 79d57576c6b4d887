/** Part of the URN of all that a `Schema` declares, so it never changes. */
export const SCHEMA_TYPE = "hbase:index:Schema";
