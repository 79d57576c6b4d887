import { randomUUID } from "node:crypto";
import type { Account, StandInInstance } from "./account";
import { type Parameters, Refusal, required } from "./refusal";

type Action = (parameters: Parameters, account: Account) => object;

const HBASE: Record<string, Action> = {
  DescribeInstance: (parameters, account) => instanceOf(parameters, account).description,

  DescribeEndpoints: (parameters, account) => {
    const { description, endpoints } = instanceOf(parameters, account);
    return {
      Engine: description.Engine,
      NetType: description.NetworkType,
      VpcId: description.VpcId,
      VSwitchId: description.VswitchId,
      // What the API sends for an empty list is unknown, so the stand-in takes the form that is hardest on a client.
      ...(endpoints.length > 0 && { ConnAddrs: { ConnAddrInfo: endpoints } }),
    };
  },
};

const STS: Record<string, Action> = {
  AssumeRole: (parameters, account) => {
    required(parameters, "RoleArn");
    required(parameters, "RoleSessionName");
    const id = `STS.${randomUUID()}`;
    const expiresAt = new Date(Date.now() + Number(parameters.DurationSeconds ?? 3600) * 1000);
    const key = { secret: randomUUID(), token: randomUUID(), expiresAt };
    account.keys.set(id, key);
    const Expiration = expiresAt.toISOString().replace(/\.\d+/, "");
    return { Credentials: { AccessKeyId: id, AccessKeySecret: key.secret, SecurityToken: key.token, Expiration } };
  },
};

const ACTIONS_BY_VERSION = new Map([
  ["2019-01-01", HBASE],
  ["2015-04-01", STS],
]);

export function perform(parameters: Parameters, account: Account): object {
  const actions = ACTIONS_BY_VERSION.get(required(parameters, "Version"));
  if (!actions) throw new Refusal(400, "InvalidVersion", "Specified parameter Version is not valid.");
  const name = required(parameters, "Action");
  const action = Object.hasOwn(actions, name) ? actions[name] : undefined;
  if (!action) throw new Refusal(404, "InvalidAction.NotFound", "Specified api is not found.");
  return action(parameters, account);
}

function instanceOf(parameters: Parameters, account: Account): StandInInstance {
  const instance = account.instances.get(required(parameters, "ClusterId"));
  const region = parameters.RegionId;
  if (!instance || (region !== undefined && region !== instance.description.RegionId)) {
    throw new Refusal(404, "Instance.NotFound", "The specified instance does not exist.");
  }
  return instance;
}
