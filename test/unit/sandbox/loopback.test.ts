import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, it } from "vitest";
import { listenOnLoopback, reservePort } from "../../../sandbox/loopback";

async function bind(port) {
  const server = createServer();
  await once(server.listen(port, "127.0.0.1"), "listening");
  const bound = server.address().port;
  server.close();
  return bound;
}

async function closedServerPort() {
  const server = createServer();
  const port = await listenOnLoopback(server);
  server.close();
  return port;
}

// Without a reservation, Linux hands out about 25 of these again.
it.each([
  ["a reserved port", reservePort],
  ["the port of a closed server", closedServerPort],
])("gives %s to no one who asks for any port", async (_, portOf) => {
  const held = new Set(await Promise.all(Array.from({ length: 100 }, portOf)));
  const given = [];
  while (given.length < 2000) given.push(await bind(0));
  expect(held.size).toBe(100);
  expect(given.filter((port) => held.has(port))).toEqual([]);
});

it("lets a server take a reserved port, and again after a restart, and refuses clients in between", async () => {
  const port = await reservePort();
  expect(await bind(port)).toBe(port);
  await expect(once(connect(port, "127.0.0.1"), "connect")).rejects.toThrow("ECONNREFUSED");
  expect(await bind(port)).toBe(port);
});
