import { join } from "node:path";
import { prepareJava, type Site } from "./java";
import { ensureJars } from "./maven";
import { announce, type Reporting, toStderr } from "./progress";
import { defaultRelease, type ReleaseName, releases } from "./releases";
import { scratch } from "./scratch";
import { freePort, startServer } from "./server";
import { requireTool } from "./tools";

export interface HBaseOptions extends Reporting {
  release?: ReleaseName;
  /** Settings for hbase-site.xml, which win over the sandbox's. */
  site?: Site;
}

export interface HBase {
  /** `127.0.0.1:port` */
  zookeeper: string;
  pid: number | undefined;
  log: string;
  /** Settles when the server has ended, for whatever reason. */
  exited: Promise<unknown>;
  /** Ends the server and deletes its data. */
  stop(): Promise<void>;
}

const loopbackOnly: Site = {
  "hbase.zookeeper.quorum": "127.0.0.1",
  "hbase.zookeeper.property.clientPortAddress": "127.0.0.1",
  "hbase.master.ipc.address": "127.0.0.1",
  "hbase.master.hostname": "localhost",
  "hbase.master.port": 0,
  "hbase.master.info.port": -1,
  "hbase.regionserver.ipc.address": "127.0.0.1",
  "hbase.regionserver.hostname": "localhost",
  "hbase.unsafe.regionserver.hostname": "localhost",
  "hbase.regionserver.port": 0,
  "hbase.regionserver.info.port": -1,
};

const withoutHdfs: Site = {
  "hbase.unsafe.stream.capability.enforce": false,
  "hbase.wal.provider": "filesystem",
};

const quickOnOneMachine: Site = {
  "hbase.master.wait.on.regionservers.mintostart": 1,
  "hbase.master.wait.on.regionservers.interval": 100,
  "hbase.master.wait.on.regionservers.timeout": 200,
  "hbase.regionserver.msginterval": 500,
  "hbase.procedure.remote.dispatcher.delay.msec": 10,
  // Each family of each region would reserve 2 MB, which thousands of regions can't afford.
  "hbase.hregion.memstore.mslab.enabled": false,
  // Every client comes from one address, and a busy machine must not cost the server its session.
  "hbase.zookeeper.property.maxClientCnxns": 1000,
  "hbase.zookeeper.property.maxSessionTimeout": 600_000,
  "zookeeper.session.timeout.localHBaseCluster": 600_000,
};

/** Starts an empty standalone HBase: ZooKeeper, a master and a region server in one process. */
export async function startHBase(options: HBaseOptions = {}): Promise<HBase> {
  const { progress = toStderr } = options;
  const release = releases[options.release ?? defaultRelease];
  const name = `HBase ${release.version}`;
  const java = requireTool("java");
  const jars = await ensureJars(release, progress);
  const port = await freePort();
  const dir = scratch("hbase");
  const log = join(dir.path, "hbase.log");
  try {
    const site = {
      ...loopbackOnly,
      ...withoutHdfs,
      ...quickOnOneMachine,
      ...release.site,
      "hbase.rootdir": `file://${join(dir.path, "data")}`,
      "hbase.tmp.dir": join(dir.path, "tmp"),
      "hbase.zookeeper.property.clientPort": port,
      ...options.site,
    };
    const main = ["org.apache.hadoop.hbase.master.HMaster", "start"];
    const args = prepareJava({ dir: dir.path, jars, site, main, heap: "3g", logLevel: "INFO" });
    const server = await announce(progress, `Starting ${name}`, () =>
      startServer({ name, command: java, args, cwd: dir.path, log, ready: /Master has completed initialization/ }),
    );
    const stop = (): Promise<void> => server.stop().then(dir.remove);
    return { zookeeper: `127.0.0.1:${port}`, pid: server.child.pid, log, exited: server.exited, stop };
  } catch (error) {
    await dir.remove();
    throw error;
  }
}
