import { once } from "node:events";
import type { Server as HttpServer } from "node:http";
import { type AddressInfo, connect, createServer, type Server, type Socket } from "node:net";

/**
 * A port of 127.0.0.1 that nothing listens on, and that the system gives to no other socket while this process lives.
 * One that was only seen to be free could be taken before a slow server binds it, or while that server is down.
 */
export async function reservePort(): Promise<number> {
  const listener = createServer();
  await once(listener.listen(0, "127.0.0.1"), "listening");
  const { port } = listener.address() as AddressInfo;
  // An open connection keeps the port in use, yet lets a server listen on it: Java and Node set SO_REUSEADDR.
  const near = connect(port, "127.0.0.1");
  const [[far]] = await Promise.all([once(listener, "connection"), once(near, "connect")]);
  listener.close();
  for (const end of [near, far as Socket]) end.unref();
  return port;
}

/** Resolves to the server's port, which stays reserved once the server has closed. */
export async function listenOnLoopback(server: Server): Promise<number> {
  const port = await reservePort();
  await once(server.listen(port, "127.0.0.1"), "listening");
  return port;
}

/** `127.0.0.1:port`, where every connection is refused. */
export async function closedAddress(): Promise<string> {
  return `127.0.0.1:${await reservePort()}`;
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
