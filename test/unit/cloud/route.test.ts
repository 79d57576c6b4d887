import { once } from "node:events";
import { createServer, request } from "node:http";
import { expect, vi } from "vitest";
import { proxyFor } from "../../../provider/cloud/route";
import { ask, clientOf, dump, failureOf, listen, test } from "./support";

/** A loopback address that is not exempt from proxies. The proxies below never connect to it. */
const ELSEWHERE = "127.0.0.2:1";
const LOGIN = `Basic ${btoa("me:hunter2")}`;

test.for<[Record<string, string>, string, string | undefined]>([
  [{}, "https://api.test", undefined],
  [{ HTTPS_PROXY: "http://p.test:3128" }, "https://api.test", "http://p.test:3128/"],
  [{ https_proxy: "p.test:3128" }, "https://api.test", "http://p.test:3128/"],
  [{ HTTPS_PROXY: "https://p.test" }, "https://api.test", "https://p.test/"],
  [{ HTTP_PROXY: "http://p.test" }, "https://api.test", undefined],
  [{ HTTPS_PROXY: "http://p.test", NO_PROXY: "other,.api.test" }, "https://hbase.api.test", undefined],
  [{ HTTP_PROXY: "http://p.test" }, "http://127.0.0.1:8080", undefined],
])("with %j, %s goes through %s", async ([env, endpoint, proxy]) => {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  expect((await proxyFor(endpoint))?.href).toBe(proxy);
});

test("a SOCKS proxy is refused without showing its login", async () => {
  vi.stubEnv("HTTPS_PROXY", "socks5://me:hunter2@p.test");
  const error = await failureOf(proxyFor("https://api.test"));
  expect(error.code).toBe("InvalidSetting");
  expect(dump(error)).not.toContain("hunter2");
});

test("a plain call goes through HTTP_PROXY", async ({ standIn }) => {
  const seen: unknown[] = [];
  const proxy = createServer((incoming, outgoing) => {
    const { method, headers, url } = incoming;
    seen.push([url, headers["proxy-authorization"]]);
    incoming.pipe(request(standIn.url, { method, headers }, (answer) => answer.pipe(outgoing)));
  });
  vi.stubEnv("HTTP_PROXY", `http://me:hunter2@${await listen(proxy)}`);
  await ask(clientOf(standIn, { stack: { "hbase:apiEndpoint": `http://${ELSEWHERE}` } }));
  expect(seen).toEqual([[`http://${ELSEWHERE}/`, LOGIN]]);
});

test("a tunnel that HTTPS_PROXY refuses is reported as that", async ({ standIn }) => {
  const seen: unknown[] = [];
  const proxy = createServer().on("connect", ({ url, headers }, socket) => {
    seen.push([url, headers["proxy-authorization"]]);
    socket.end("HTTP/1.1 407 Proxy Authentication Required\r\nContent-Length: 0\r\n\r\n");
  });
  const address = await listen(proxy);
  vi.stubEnv("HTTPS_PROXY", `http://me:hunter2@${address}`);
  const error = await failureOf(ask(clientOf(standIn, { stack: { "hbase:apiEndpoint": ELSEWHERE } })));
  expect(error).toMatchObject({ code: "ProxyRefused", unreachable: true, transient: false, mayHaveRun: false });
  expect(error.problem).toContain(`through the proxy ${address}: the proxy answered HTTP 407`);
  expect(dump(error)).not.toContain("hunter2");
  expect(seen).toEqual([[ELSEWHERE, LOGIN]]);
});

test("a silent proxy times out, and its connection is closed", async ({ standIn }) => {
  const proxy = createServer();
  const closed = once(proxy, "connect").then(([, socket]) => once(socket.resume(), "end"));
  vi.stubEnv("HTTPS_PROXY", await listen(proxy));
  const client = clientOf(standIn, { stack: { "hbase:apiEndpoint": ELSEWHERE }, quick: true, timeoutMs: 1000 });
  expect((await failureOf(ask(client))).code).toBe("Timeout");
  await closed;
});
