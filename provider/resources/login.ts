// The database login, which only Thrift uses.
import { lookup } from "node:dns/promises";
import { BlockList } from "node:net";
import type { Config } from "../model/config";
import type { Network } from "../model/instance";

export interface Login {
  username: string;
  password: string;
}

export function loginOf(config: Config): Login | undefined {
  const username = config.get("hbase:username") || config.env.HBASE_USERNAME;
  const password = config.get("hbase:password") || config.env.HBASE_PASSWORD;
  return username || password ? { username: username ?? "", password: password ?? "" } : undefined;
}

const PRIVATE_RANGES = ["10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16"];
const PRIVATE_RANGES_V6 = ["::1/128", "fc00::/7", "fe80::/10"];

export function isPrivateAddress(address: string): boolean {
  const familyOf = (text: string): "ipv4" | "ipv6" => (text.includes(":") ? "ipv6" : "ipv4");
  const ranges = new BlockList();
  for (const range of [...PRIVATE_RANGES, ...PRIVATE_RANGES_V6]) {
    const [network = "", bits] = range.split("/");
    ranges.addSubnet(network, Number(bits), familyOf(network));
  }
  return ranges.check(address, familyOf(address));
}

/** The warning that is due if the password would cross a public network unencrypted. */
export async function cleartextWarning(url: string, network: Network | undefined): Promise<string | undefined> {
  const { protocol, hostname } = new URL(url);
  if (protocol === "https:") return undefined;
  // A name that doesn't resolve is the transport's to report.
  const isPublicHost = (): Promise<boolean> =>
    lookup(hostname.replace(/^\[|\]$/g, "")).then(
      ({ address }) => !isPrivateAddress(address),
      () => false,
    );
  if (network !== "public" && !(await isPublicHost())) return undefined;
  return (
    `warning: the database password travels to ${hostname} in the clear, over a public network.\n` +
    "  help: run inside the instance's VPC, or use an account with few rights and a narrow whitelist."
  );
}
