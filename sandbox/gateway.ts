import { join } from "node:path";
import { prepareJava } from "./java";
import { reservePort } from "./loopback";
import { ensureJars, type Jars } from "./maven";
import { announce, type Reporting, toStderr } from "./progress";
import { scratch } from "./scratch";
import { startServer } from "./server";
import { requireTool } from "./tools";

export interface Gateway {
  /** `http://127.0.0.1:port`. It asks for no login. */
  url: string;
  log: string;
  /** Settles when the gateway has ended, for any reason. */
  exited: Promise<unknown>;
  stop(): Promise<void>;
}

export const gatewayJars: Jars = { version: "2.6.1", artifacts: ["hbase-thrift"] };

const GATEWAY = "org.apache.hadoop.hbase.thrift2.ThriftServer";
const READY = /Server: Started @/;

/** Starts Apache's Thrift2 gateway in HTTP mode, for the HBase behind `zookeeper` (`host:port`). */
export async function startGateway(zookeeper: string, { progress = toStderr }: Reporting = {}): Promise<Gateway> {
  const java = requireTool("java");
  const jars = await ensureJars(gatewayJars, progress);
  const port = await reservePort();
  const dir = scratch("hbase-gateway");
  const log = join(dir.path, "gateway.log");
  try {
    const site = {
      "hbase.zookeeper.quorum": zookeeper,
      "hbase.tmp.dir": join(dir.path, "tmp"),
      "hbase.regionserver.thrift.http": true,
    };
    const main = [GATEWAY, "-b", "127.0.0.1", "-p", String(port), "--infoport", "-1", "start"];
    const args = prepareJava({ dir: dir.path, jars, site, main, heap: "512m", logLevel: "INFO" });
    const server = await announce(progress, "Starting the Thrift2 gateway", () =>
      startServer({ name: "The Thrift2 gateway", command: java, args, cwd: dir.path, log, ready: READY }),
    );
    return { url: `http://127.0.0.1:${port}`, log, exited: server.exited, stop: () => server.stop().then(dir.remove) };
  } catch (error) {
    await dir.remove();
    throw error;
  }
}
