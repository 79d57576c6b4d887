import { createClient } from "node-zookeeper-client";

export function removeZnode(zookeeper: string, path: string, limitMs: number): Promise<void> {
  const client = createClient(zookeeper);
  let timer: NodeJS.Timeout | undefined;
  return new Promise<void>((resolve, reject) => {
    const fail = (reason: unknown): void => reject(new Error(`ZooKeeper did not remove ${path}: ${reason}.`));
    timer = setTimeout(() => fail("no answer came"), limitMs);
    client.once("connected", () => client.remove(path, (error) => (error ? fail(error) : resolve())));
    client.connect();
  }).finally(() => {
    clearTimeout(timer);
    client.close();
  });
}
