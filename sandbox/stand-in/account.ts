import { type Configuration, defaultConfiguration } from "./configuration";

export const REGION = "cn-hangzhou";
export const ACCESS_KEY_ID = "sandbox-key-id";
export const ACCESS_KEY_SECRET = "sandbox-key-secret";

export interface Key {
  secret: string;
  /** Makes the key a temporary one, which is accepted only with this token. */
  token?: string;
  expiresAt?: Date;
}

/** A row of DescribeEndpoints. The API's sources disagree on the types, so each is allowed. */
export interface Endpoint {
  ConnType: string;
  ConnAddr: string;
  ConnAddrPort?: string | number;
  NetType: string | number;
}

export interface StandInInstance {
  /** The answer to DescribeInstance, under the API's own names. */
  description: { RegionId: string; Engine: string } & Record<string, unknown>;
  endpoints: Endpoint[];
  configuration: Configuration;
}

/** All that the stand-in knows. Tests change it while the server runs. */
export interface Account {
  /** By instance id. */
  instances: Map<string, StandInInstance>;
  /** The accepted keys, by key id. */
  keys: Map<string, Key>;
}

export function sandboxAccount(zookeeper: string): Account {
  return {
    instances: new Map([["hb-sandbox", standardInstance("hb-sandbox", zookeeper)]]),
    keys: new Map([[ACCESS_KEY_ID, { secret: ACCESS_KEY_SECRET }]]),
  };
}

/** A running Standard Edition instance. `zookeeper` is `h1:2181,h2:2181`. */
export function standardInstance(id: string, zookeeper: string): StandInInstance {
  return {
    description: {
      ClusterId: id,
      InstanceId: id,
      ClusterName: "sandbox",
      InstanceName: "sandbox",
      Engine: "hbase",
      MajorVersion: "2.0",
      Status: "ACTIVATION",
      ClusterType: "cluster",
      IsHa: true,
      RegionId: REGION,
      ZoneId: `${REGION}-h`,
      NetworkType: "VPC",
      VpcId: "vpc-sandbox",
      VswitchId: "vsw-sandbox",
      MaintainStartTime: "17:00Z",
      MaintainEndTime: "21:00Z",
      ColdStorageStatus: "close",
      CoreInstanceType: "hbase.sn2.2xlarge",
      CoreNodeCount: 2,
      CoreDiskCount: "4",
      InitialRootPassword: "sandbox-initial-root-password",
      NeedUpgradeComps: { Comps: [] },
      Tags: { Tag: [] },
    },
    endpoints: zookeeper.split(",").map(zookeeperRow),
    configuration: defaultConfiguration(),
  };
}

function zookeeperRow(server: string): Endpoint {
  const [host = "", port = "2181"] = server.trim().split(/:(?=\d+$)/);
  return { ConnType: "zkConn", ConnAddr: host, ConnAddrPort: port, NetType: "2" };
}
