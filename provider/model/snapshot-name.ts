import type { TableName } from "./descriptor";

const LONGEST_SUBJECT = 200;

/** A snapshot's name is a folder's, and older servers take only ASCII. */
export function snapshotPrefix({ namespace, name }: TableName): string {
  return `pulumi-${`${namespace}-${name}`.replace(/[^\w-]/g, "_").slice(0, LONGEST_SUBJECT)}`;
}

/** `nonce` keeps apart tables whose names differ only in what the prefix leaves out. */
export function snapshotName(table: TableName, takenAt: Date, nonce: string): string {
  return `${snapshotPrefix(table)}-${takenAt.toISOString().replace(/[-:]|\.\d+/g, "")}-${nonce}`;
}
