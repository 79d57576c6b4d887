import { bytesOf } from "../../model/bytes";
import {
  fullName,
  type NamespaceDescriptor,
  type RawSettings,
  type TableDescriptor,
  type TableName,
} from "../../model/descriptor";
import type { Deadline } from "../../time/deadline";
import type { Admin, AdminOptions, ClusterInfo, Region, TableState } from "../admin";
import { failedWith, HBaseError } from "../errors";
import type { Connection } from "./connection";
import {
  codecsOf,
  readNamespace,
  readTable,
  readTableName,
  writeFamily,
  writeNamespace,
  writeTable,
  writeTableName,
} from "./descriptors";
import { blameCodec, notHBase } from "./errors";
import { Link } from "./link";
import { type ClusterAddress, findMaster, findMetaServer } from "./locate";
import { STATUS_OPTION, TABLE_STATES } from "./messages";
import { readRegions } from "./meta";
import * as rpc from "./methods";
import { Procedures } from "./procedures";

/** HBase's own protocol: ZooKeeper says where the servers are, and they speak protobuf. Connects on first use. */
export class NativeAdmin implements Admin {
  private readonly master: Link;
  private readonly meta: Link;
  private readonly procedures: Procedures;
  /** By connection, as the same address may lead to another cluster the next time. */
  private readonly infos = new WeakMap<Connection, ClusterInfo>();

  constructor(
    address: ClusterAddress,
    private readonly options: AdminOptions,
  ) {
    this.master = new Link(
      { service: "MasterService", role: "the HBase master" },
      (limitMs) => findMaster(address, limitMs),
      options.connectTimeoutMs,
    );
    this.meta = new Link(
      { service: "ClientService", role: "the server of hbase:meta" },
      (limitMs) => findMetaServer(address, limitMs),
      options.connectTimeoutMs,
    );
    this.procedures = new Procedures(this.master, options.callTimeoutMs);
  }

  info(): Promise<ClusterInfo> {
    return this.master.read(async (connection) => {
      const known = this.infos.get(connection);
      if (known) return { ...known };
      const { status } = await connection.call(
        rpc.GetClusterStatus,
        { options: [STATUS_OPTION.version, STATUS_OPTION.clusterId] },
        { doing: "describe the cluster", limitMs: this.options.callTimeoutMs },
      );
      if (!status.clusterId?.id) {
        // A master answers this call before it has read its id.
        connection.retire();
        throw new HBaseError("busy", `${connection.peer} is starting.`, "run the same command again in a moment.");
      }
      const info = { clusterId: status.clusterId.id, version: status.version?.version };
      this.infos.set(connection, info);
      return { ...info };
    });
  }

  async listNamespaces(): Promise<NamespaceDescriptor[]> {
    const { namespaces } = await this.read(rpc.ListNamespaceDescriptors, {}, "list namespaces");
    return namespaces.map(readNamespace);
  }

  createNamespace(namespace: NamespaceDescriptor, deadline: Deadline): Promise<void> {
    const request = { namespace: writeNamespace(namespace) };
    return this.procedures.run(rpc.CreateNamespace, request, `create namespace ${namespace.name}`, deadline);
  }

  modifyNamespace(namespace: NamespaceDescriptor, deadline: Deadline): Promise<void> {
    const request = { namespace: writeNamespace(namespace) };
    return this.procedures.run(rpc.ModifyNamespace, request, `alter namespace ${namespace.name}`, deadline);
  }

  deleteNamespace(name: string, deadline: Deadline): Promise<void> {
    return this.procedures.run(rpc.DeleteNamespace, { name: bytesOf(name) }, `delete namespace ${name}`, deadline);
  }

  async listTableNames(): Promise<TableName[]> {
    const { tables } = await this.read(rpc.GetTableNames, {}, "list tables");
    return tables.map(readTableName);
  }

  async getTables(tables: TableName[]): Promise<TableDescriptor[]> {
    // To the server, no names mean every table.
    if (tables.length === 0) return [];
    const distinct = new Map(tables.map((table) => [fullName(table), writeTableName(table)]));
    const request = { tables: [...distinct.values()], withSystem: true };
    const doing = `describe ${distinct.size === 1 ? [...distinct.keys()].join() : `${distinct.size} tables`}`;
    const { schemas } = await this.read(rpc.GetTableDescriptors, request, doing);
    return schemas.map(readTable);
  }

  async tableState(table: TableName): Promise<TableState> {
    const doing = `tell the state of ${fullName(table)}`;
    const response = await this.read(rpc.GetTableState, { table: writeTableName(table) }, doing);
    const state = TABLE_STATES[response.table.state];
    if (!state) throw notHBase("the HBase master", `it gave the unknown table state ${response.table.state}`);
    return state;
  }

  async getRegions(tables: TableName[]): Promise<Region[][]> {
    if (tables.length === 0) return [];
    return this.meta.read((connection) => readRegions(connection, tables, this.options.callTimeoutMs));
  }

  createTable(table: TableDescriptor, splitKeys: Buffer[], deadline: Deadline): Promise<void> {
    const request = { schema: writeTable(table), splitKeys };
    return this.writeFamilies(rpc.CreateTable, request, table.families.values(), `create ${fullName(table)}`, deadline);
  }

  modifyTable(table: TableDescriptor, deadline: Deadline): Promise<void> {
    const request = { table: writeTableName(table), schema: writeTable(table) };
    return this.writeFamilies(rpc.ModifyTable, request, table.families.values(), `alter ${fullName(table)}`, deadline);
  }

  addFamily(table: TableName, family: string, settings: RawSettings, deadline: Deadline): Promise<void> {
    const request = { table: writeTableName(table), family: writeFamily(family, settings) };
    const doing = `add family ${family} to ${fullName(table)}`;
    return this.writeFamilies(rpc.AddColumn, request, [settings], doing, deadline);
  }

  modifyFamily(table: TableName, family: string, settings: RawSettings, deadline: Deadline): Promise<void> {
    const request = { table: writeTableName(table), family: writeFamily(family, settings) };
    const doing = `alter family ${family} of ${fullName(table)}`;
    return this.writeFamilies(rpc.ModifyColumn, request, [settings], doing, deadline);
  }

  deleteFamily(table: TableName, family: string, deadline: Deadline): Promise<void> {
    const request = { table: writeTableName(table), family: bytesOf(family) };
    return this.procedures.run(rpc.DeleteColumn, request, `drop family ${family} of ${fullName(table)}`, deadline);
  }

  async enableTable(table: TableName, deadline: Deadline): Promise<void> {
    const name = fullName(table);
    try {
      await this.procedures.run(rpc.EnableTable, { table: writeTableName(table) }, `enable ${name}`, deadline);
    } catch (error) {
      // Here the same exception is no request to disable the table.
      if (!failedWith(error, "needs-disable")) throw error;
      const help = "look at the table's state in the HBase shell: it may be enabled already.";
      throw new HBaseError("refused", `HBase could not enable ${name}: it is not disabled.`, help);
    }
  }

  disableTable(table: TableName, deadline: Deadline): Promise<void> {
    const request = { table: writeTableName(table) };
    return this.procedures.run(rpc.DisableTable, request, `disable ${fullName(table)}`, deadline);
  }

  deleteTable(table: TableName, deadline: Deadline): Promise<void> {
    const request = { table: writeTableName(table) };
    return this.procedures.run(rpc.DeleteTable, request, `delete ${fullName(table)}`, deadline);
  }

  close(): void {
    this.master.close();
    this.meta.close();
  }

  private read<Request, Response>(
    method: rpc.Method<Request, Response>,
    request: Request,
    doing: string,
  ): Promise<Response> {
    const options = { doing, limitMs: this.options.callTimeoutMs };
    return this.master.read((connection) => connection.call(method, request, options));
  }

  /** A write that carries family settings, and so may ask for a codec that the server lacks. */
  private async writeFamilies<Request>(
    method: rpc.Write<Request>,
    request: Request,
    families: Iterable<RawSettings>,
    doing: string,
    deadline: Deadline,
  ): Promise<void> {
    try {
      await this.procedures.run(method, request, doing, deadline);
    } catch (error) {
      throw blameCodec(error, doing, codecsOf(families));
    }
  }
}
