// The actions of Lindorm's API, whose lists are plain arrays.
import type { Account } from "./account";
import { instanceIn } from "./account";
import type { LindormInstance } from "./instances";
import { type Parameters, Refusal, required } from "./refusal";

type Action = (parameters: Parameters, cloud: { account: Account }) => object;

const engineList: Action = (parameters, { account }) => ({
  InstanceId: parameters.InstanceId,
  EngineList: [
    { EngineType: "store", NetInfoList: [{ AccessType: 0, ConnectionString: "127.0.0.1", Port: 8020, NetType: "2" }] },
    { EngineType: "lindorm", NetInfoList: instanceOf(parameters, account).endpoints },
  ],
});

export const LINDORM: Record<string, Action> = {
  GetLindormInstance: (parameters, { account }) => instanceOf(parameters, account).description,
  GetLindormInstanceEngineList: engineList,
  GetLindormV2InstanceEngineList: engineList,

  GetInstanceIpWhiteList: (parameters, { account }) => {
    const { whitelist } = instanceOf(parameters, account);
    return {
      InstanceId: parameters.InstanceId,
      IpList: whitelist,
      GroupList: [{ GroupName: "default", SecurityIpList: whitelist.join(",") }],
    };
  },
};

function instanceOf(parameters: Parameters, account: Account): LindormInstance {
  const instance = instanceIn(account.lindormInstances, required(parameters, "InstanceId"), parameters.RegionId);
  if (!instance) throw new Refusal(404, "Lindorm.Errorcode.InstanceNotFound", "The instance is not found.");
  return instance;
}
