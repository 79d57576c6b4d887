import { once } from "node:events";
import type { Server as HttpServer } from "node:http";
import { type AddressInfo, createServer, type Server } from "node:net";

/** Resolves to the port of 127.0.0.1 that the system chose. */
export async function listenOnLoopback(server: Server): Promise<number> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return (server.address() as AddressInfo).port;
}

export async function freePort(): Promise<number> {
  const probe = createServer();
  const port = await listenOnLoopback(probe);
  await once(probe.close(), "close");
  return port;
}

export interface Served {
  url: string;
  /** Drops the open connections too. */
  stop(): Promise<void>;
}

export async function serveHttp(server: HttpServer): Promise<Served> {
  return {
    url: `http://127.0.0.1:${await listenOnLoopback(server)}`,
    stop: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
