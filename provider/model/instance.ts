export const EDITIONS = ["standard", "enhanced", "lindorm"] as const;
export type Edition = (typeof EDITIONS)[number];

export const NETWORKS = ["vpc", "public"] as const;
export type Network = (typeof NETWORKS)[number];

/** What the provider uses of an instance. It holds nothing secret. */
export interface Instance {
  id: string;
  region: string;
  name: string;
  edition: Edition;
  /** The HBase generation, such as `1.1` or `2.0`. */
  version: string;
  /** `ACTIVATION` when running; the set of other values is open. */
  status: string;
  vpcId?: string;
  /** As `hbase:offPeak` writes it: `17:00-21:00 UTC`. */
  maintenanceWindow?: string;
}

/** Where tables are reached: `zookeeper` is `h1:2181,h2:2181`, `thrift` a URL. */
export type Address = { zookeeper: string; znode?: string } | { thrift: string };
