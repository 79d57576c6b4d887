import { findAddress } from "../cloud/instances";
import type { Admin, Region } from "../hbase/admin";
import type { Config } from "../model/config";
import type { Connection } from "../model/connection";
import { fullName, type TableDescriptor, type TableName } from "../model/descriptor";
import { UserError } from "../model/errors";
import type { Address, Instance } from "../model/instance";
import { callTimeoutMs } from "../model/stack-settings";
import { batched } from "./batch";
import type { InstanceApi } from "./instance-api";

const CONNECT_TIMEOUT_MS = 5000;

/** The way to one cluster, shared by all its resources. */
export interface Link {
  admin: Admin;
  address: Address;
  /** Present if the address came from the Alibaba Cloud API. */
  instance?: Instance;
  describe(table: TableName): Promise<TableDescriptor | undefined>;
  regions(table: TableName): Promise<Region[]>;
}

export async function openLink(connection: Connection, api: InstanceApi, config: Config): Promise<Link> {
  const { address, instance } = await locate(connection, api);
  const admin = await openAdmin(address, config);
  const describe = batched(async (tables: TableName[]) => {
    const found = new Map((await admin.getTables(tables)).map((table) => [fullName(table), table]));
    return tables.map((table) => found.get(fullName(table)));
  });
  return { admin, address, instance, describe, regions: batched((tables: TableName[]) => admin.getRegions(tables)) };
}

async function locate(connection: Connection, api: InstanceApi): Promise<Pick<Link, "address" | "instance">> {
  const { network, zookeeper, znode, thrift } = connection;
  if (zookeeper) return { address: { zookeeper, znode } };
  if (thrift) return { address: { thrift } };
  const instance = await api.describeOnce();
  const address = await findAddress(api.client, instance, network);
  return { instance, address: "zookeeper" in address ? { ...address, znode } : address };
}

// A transport is loaded only when a cluster is called, which most previews never do.
async function openAdmin(address: Address, config: Config): Promise<Admin> {
  const options = {
    connectTimeoutMs: Math.min(CONNECT_TIMEOUT_MS, callTimeoutMs(config)),
    callTimeoutMs: callTimeoutMs(config),
  };
  if ("thrift" in address) throw new UserError("a Thrift address can't be used.", "set `hbase:zookeeper`.");
  const { NativeAdmin } = await import("../hbase/native/admin.js");
  return new NativeAdmin(address, options);
}
