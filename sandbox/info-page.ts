import { get } from "node:http";
import { json } from "node:stream/consumers";
import { z } from "zod";

const Conf = z.object({ properties: z.array(z.object({ key: z.string(), value: z.string() })) });

/** What a running region server has for a setting, from its own /conf page. */
export async function runningValue(infoPort: number, key: string): Promise<string | undefined> {
  const page = await new Promise((resolve, reject) => {
    const request = { host: "127.0.0.1", port: infoPort, path: "/conf?format=json", agent: false };
    get({ ...request, signal: AbortSignal.timeout(30_000) }, (response) => resolve(json(response))).on("error", reject);
  });
  return Conf.parse(page).properties.find((property) => property.key === key)?.value;
}
