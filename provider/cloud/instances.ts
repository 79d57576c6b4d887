import { z } from "zod";
import type { Address, Edition, Instance, Network } from "../model/instance";
import type { CloudClient } from "./client";
import { CloudError } from "./errors";

const EDITION_OF_ENGINE = new Map<string, Edition>([
  ["hbase", "standard"],
  ["hbaseue", "enhanced"],
]);

const OTHER_ENGINES = new Map([
  ["serverlesshbase", "Serverless Edition, which only Alibaba's Java client can reach"],
  ["bds", "a data synchronization service, which holds no tables"],
]);

/** Each network's `NetType` values, best first. `1` is the internal address of an instance on the classic network. */
const NET_TYPES: Record<Network, string[][]> = {
  vpc: [
    ["2", "VPC"],
    ["1", "PRIVATE"],
  ],
  public: [["0", "PUBLIC"]],
};

const ZOOKEEPER_PORT = "2181";

// The SDK models and the documentation's samples disagree on which of these are numbers.
const text = z.union([z.string(), z.number()]).transform(String);

const Description = z.object({
  Engine: z.string(),
  MajorVersion: z.string().nullish(),
  Status: z.string(),
  InstanceName: z.string().nullish(),
  ClusterName: z.string().nullish(),
  RegionId: z.string().nullish(),
  VpcId: z.string().nullish(),
  MaintainStartTime: z.string().nullish(),
  MaintainEndTime: z.string().nullish(),
});

const Endpoint = z.object({
  ConnType: z.string().nullish(),
  ConnAddr: z.string().nullish(),
  ConnAddrPort: text.nullish(),
  NetType: text.nullish(),
});
type Endpoint = z.output<typeof Endpoint>;

const Endpoints = z.object({ ConnAddrs: z.object({ ConnAddrInfo: z.array(Endpoint).nullish() }).nullish() });

export async function describeInstance(client: CloudClient, instanceId: string): Promise<Instance> {
  const found = await client.call("DescribeInstance", { ClusterId: instanceId }, Description);
  const edition = editionOf(instanceId, found.Engine);
  if (!found.MajorVersion) {
    throw new CloudError(
      `the API gives no HBase version for instance ${instanceId}, whose status is ${found.Status}.`,
      "wait until the instance is running, then run the command again.",
      { code: "UnexpectedAnswer" },
    );
  }
  const maintenanceWindow = windowOf(found);
  return {
    id: instanceId,
    region: found.RegionId || client.region,
    name: found.InstanceName || found.ClusterName || instanceId,
    edition,
    version: found.MajorVersion,
    status: found.Status,
    ...(found.VpcId && { vpcId: found.VpcId }),
    ...(maintenanceWindow && { maintenanceWindow }),
  };
}

/** Where the instance's tables are reached from `network`. It never falls back on the other network. */
export async function findAddress(client: CloudClient, instance: Instance, network: Network = "vpc"): Promise<Address> {
  if (instance.edition !== "standard") {
    throw new CloudError(
      `instance ${instance.id} is of the ${instance.edition} edition, whose address can't be looked up.`,
      "use a Standard Edition instance.",
      { code: "UnsupportedEngine" },
    );
  }
  const answer = await client.call("DescribeEndpoints", { ClusterId: instance.id }, Endpoints);
  const rows = (answer.ConnAddrs?.ConnAddrInfo ?? []).filter((row) => row.ConnType === "zkConn" && row.ConnAddr);
  const servers = onNetwork(rows, network).flatMap(serversOf);
  if (servers.length === 0) throw noAddress(instance, network, rows);
  // Sorted, so that the order of the rows never shows as a change.
  return { zookeeper: [...new Set(servers)].sort().join(",") };
}

function editionOf(instanceId: string, engine: string): Edition {
  const edition = EDITION_OF_ENGINE.get(engine.toLowerCase());
  if (edition) return edition;
  const what = OTHER_ENGINES.get(engine.toLowerCase()) ?? "not one that this package knows";
  throw new CloudError(
    `instance ${instanceId} runs the engine "${engine}": ${what}.`,
    "check the instance id. It must name an instance that holds HBase tables, such as one of Standard Edition.",
    { code: "UnsupportedEngine" },
  );
}

function windowOf({ MaintainStartTime, MaintainEndTime }: z.output<typeof Description>): string | undefined {
  const [start, end] = [MaintainStartTime, MaintainEndTime].map((time) => time?.match(/^(\d\d:\d\d)(:\d\d)?Z$/)?.[1]);
  return start && end ? `${start}-${end} UTC` : undefined;
}

function onNetwork(rows: Endpoint[], network: Network): Endpoint[] {
  const groups = NET_TYPES[network].map((types) =>
    rows.filter((row) => types.includes(row.NetType?.toUpperCase() ?? "")),
  );
  return groups.find((group) => group.length > 0) ?? [];
}

/** A row may hold one host or the whole quorum, with or without ports. */
function serversOf({ ConnAddr, ConnAddrPort }: Endpoint): string[] {
  const hosts = ConnAddr?.match(/[^,\s]+/g) ?? [];
  return hosts.map((host) => (/:\d+$/.test(host) ? host : `${host}:${ConnAddrPort || ZOOKEEPER_PORT}`));
}

function noAddress(instance: Instance, network: Network, rows: Endpoint[]): CloudError {
  const other = network === "vpc" ? "public" : "vpc";
  let help = "copy the ZooKeeper address from the console into `hbase:zookeeper`.";
  if (onNetwork(rows, other).length > 0) {
    help = `set \`hbase:network\` to ${other}, or give the instance a ${network} address in the console.`;
  } else if (instance.status !== "ACTIVATION") {
    help = `its status is ${instance.status}. Wait until it is running, then run the command again.`;
  }
  return new CloudError(`instance ${instance.id} lists no ZooKeeper address on the ${network} network.`, help, {
    code: "NoAddress",
  });
}
