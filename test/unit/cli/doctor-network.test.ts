import { expect, test } from "vitest";
import { explainSilence, type Silence } from "../../../cli/doctor/network";

const inVpc = { from: "10.2.0.7", to: "10.1.0.3" };
const behindNat = { from: "192.168.1.5", to: "203.0.113.9" };
const exposed = { from: "198.51.100.4", to: "203.0.113.9" };

test.each<[Partial<Silence>, string, string]>([
  [{ network: "vpc" }, "not-in-vpc", "inside vpc-1"],
  [{ network: "vpc", path: { ...inVpc, from: "192.168.1.5" }, whitelist: [] }, "not-in-vpc", "--network public"],
  [{ network: "vpc", path: inVpc, whitelist: ["x/y", "10.0.0.0/99", "10.2.0.0/16"] }, "not-in-vpc", "inside vpc-1"],
  [{ network: "vpc", path: inVpc, whitelist: ["10.1.0.0/16", "::1"] }, "not-on-whitelist", "add 10.2.0.7"],
  [{ network: "vpc", path: inVpc }, "vpc-or-whitelist", "whitelist"],
  [{ network: "public", path: behindNat, whitelist: ["192.168.1.5"] }, "not-on-whitelist", "public IP address"],
  [{ network: "public", path: exposed, whitelist: [] }, "not-on-whitelist", "add 198.51.100.4"],
  [{ network: "public", path: exposed, whitelist: ["0.0.0.0/0"] }, "wrong-address", "firewall"],
  [{ wasRefused: true, overThrift: true }, "thrift-off", "9190"],
  [{ wasRefused: true }, "wrong-address", "port"],
])("doctor puts silence with %j down to %s", (facts, cause, help) => {
  const silence = { overThrift: false, wasRefused: false, vpcId: "vpc-1", ...facts };
  expect(explainSilence(silence)).toEqual({ cause, help: expect.stringContaining(help) });
});
