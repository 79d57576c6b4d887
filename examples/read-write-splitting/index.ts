import * as hbase from "pulumi-apsaradb-hbase";

// Half the handlers serve writes, a quarter gets and a quarter scans, so that a flood of one kind can't starve the others.
const tuning = new hbase.InstanceParameters("tuning", {
  parameters: {
    ...hbase.presets.readHeavy,
    "hbase.ipc.server.callqueue.read.ratio": 0.5,
    "hbase.ipc.server.callqueue.scan.ratio": 0.5,
  },
  restart: "off-peak",
});

export const { handlerShares, pendingRestart } = tuning;
