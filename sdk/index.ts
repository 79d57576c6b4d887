export type { FamilyArgs } from "./family-args";
export type { NamespaceArgs } from "./namespace";
export { Namespace } from "./namespace";
export { Table } from "./table";
export type { AlgorithmSplitsArgs, KeySplitsArgs, TableArgs } from "./table-args";
export type { ConnectionArgs, Duration, Size } from "./values";
