import type { Admin, Region } from "../hbase/admin";
import type { TableDescriptor, TableName } from "../model/descriptor";

export interface TableRead {
  descriptor: TableDescriptor;
  regions: Region[];
}

/** Those of the tables that exist. */
export async function readWithRegions(admin: Admin, names: TableName[]): Promise<TableRead[]> {
  const descriptors = await admin.getTables(names);
  const regions = await admin.getRegions(descriptors);
  return descriptors.map((descriptor, at) => ({ descriptor, regions: regions[at] ?? [] }));
}
