import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { runningValue } from "./info-page";
import { prepareJava, type Site } from "./java";
import { ensureJars } from "./maven";
import { announce, type Reporting, toStderr } from "./progress";
import { defaultRelease, type ReleaseName, releases } from "./releases";
import { type Launcher, startRestartable } from "./restartable";
import { scratch } from "./scratch";
import { freePort, startServer } from "./server";
import { defaultValues } from "./stand-in/catalogue";
import { type Tethered, tether } from "./tether";
import { requireTool } from "./tools";

export interface HBaseOptions extends Reporting {
  release?: ReleaseName;
  /** Settings for hbase-site.xml, which win over the sandbox's. */
  site?: Site;
}

export interface HBase {
  /** `127.0.0.1:port` */
  zookeeper: string;
  readonly pid: number | undefined;
  log: string;
  /** Settles when the server has ended, for any reason but a restart. */
  exited: Promise<unknown>;
  /**
   * Restarts the server on the same ZooKeeper port and data, with `site` over the settings it first had.
   * If it can't start, this rejects and the server stays down until the next restart.
   */
  restart(site: Site): Promise<void>;
  /** Asks the running region server for one of its settings. */
  runningValue(key: string): Promise<string | undefined>;
  /** Ends the server and deletes its data. */
  stop(): Promise<void>;
}

const READY = /Master has completed initialization/;
const SHUTDOWN_MS = 120_000;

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
  "hbase.regionserver.info.bindAddress": "127.0.0.1",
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
  "hbase.procedure.store.wal.sync.wait.msec": 1,
  // The half of a split can split again only once this chore has run, by default every two minutes.
  "hbase.hfile.compaction.discharger.interval": 500,
  // Each family of each region would reserve 2 MB, which thousands of regions can't afford.
  "hbase.hregion.memstore.mslab.enabled": false,
  // Every client comes from one address, and a busy machine must not cost the server its session.
  "hbase.zookeeper.property.maxClientCnxns": 1000,
  "hbase.zookeeper.property.maxSessionTimeout": 600_000,
  "zookeeper.session.timeout": 600_000,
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
  const infoPort = await freePort();
  const dir = scratch("hbase");
  const log = join(dir.path, "hbase.log");
  try {
    const site = {
      ...defaultValues(),
      ...loopbackOnly,
      ...withoutHdfs,
      ...quickOnOneMachine,
      ...release.site,
      "hbase.rootdir": `file://${join(dir.path, "data")}`,
      "hbase.tmp.dir": join(dir.path, "tmp"),
      "hbase.zookeeper.property.clientPort": port,
      "hbase.regionserver.info.port": infoPort,
      ...options.site,
    };
    const start: Launcher["start"] = (changes, signal) => {
      const args = prepareJava({
        dir: dir.path,
        jars,
        site: { ...site, ...changes },
        main: release.start,
        heap: "3g",
        logLevel: "INFO",
      });
      return startServer({ name, command: java, args, cwd: dir.path, log, ready: READY, signal });
    };
    const shutDown: Launcher["shutDown"] = (running) => {
      const client = { dir: join(dir.path, "stop"), jars, site, main: release.stop };
      const args = prepareJava({ ...client, heap: "256m", logLevel: "FATAL" });
      return stopCluster(running, tether(java, args, { cwd: dir.path, log }));
    };
    const server = await announce(progress, `Starting ${name}`, () => startRestartable({ start, shutDown }));
    return {
      zookeeper: `127.0.0.1:${port}`,
      get pid(): number | undefined {
        return server.pid();
      },
      log,
      exited: server.exited,
      restart: server.restart,
      runningValue: (key) => runningValue(infoPort, key),
      stop: () => server.stop().then(dir.remove),
    };
  } catch (error) {
    await dir.remove();
    throw error;
  }
}

/**
 * Stops the cluster as stop-hbase.sh does, which flushes every region: the write-ahead log on a local disk can lose rows.
 */
async function stopCluster(server: Tethered, request: Tethered): Promise<void> {
  const inTime = await Promise.race([server.exited.then(() => true), sleep(SHUTDOWN_MS, false, { ref: false })]);
  await Promise.all([request.stop(), server.stop()]);
  if (!inTime)
    throw new Error(`HBase did not stop in ${SHUTDOWN_MS / 1000} s and was killed, so it may have lost rows.`);
}
