/** A parameter that an instance offers. It is kept apart from the provider's own table, so that each checks the other. */
export interface Offered {
  default: string;
  unit: "INT" | "FLOAT" | "STR";
  /** In the API's words. */
  range: string;
  needsRestart: boolean;
}

function offered(unit: Offered["unit"], initial: string, range: string, needsRestart = true): Offered {
  return { default: initial, unit, range, needsRestart };
}

export const CATALOGUE: ReadonlyMap<string, Offered> = new Map([
  ["hbase.client.keyvalue.maxsize", offered("INT", "10485760", "R[10485760,52428800]")],
  ["hbase.dynamic.jars.enabled", offered("STR", "false", "[true false]")],
  ["hbase.exporter.enabled", offered("STR", "false", "[true false]")],
  ["hbase.hregion.majorcompaction", offered("INT", "604800000", "R[0,604800000]")],
  ["hbase.ipc.server.callqueue.read.ratio", offered("FLOAT", "0.0", "[0.0,0.7]")],
  ["hbase.ipc.server.callqueue.scan.ratio", offered("FLOAT", "0.0", "[0.0,0.7]")],
  ["hbase.regionserver.global.memstore.lowerLimit", offered("FLOAT", "0.3", "[0.24,0.475]")],
  ["hbase.regionserver.global.memstore.size", offered("FLOAT", "0.35", "[0.3,0.5]")],
  ["hbase.regionserver.maxlogs", offered("INT", "32", "R[16,256]")],
  ["hbase.regionserver.thread.compaction.large", offered("INT", "1", "R[1,10]", false)],
  ["hbase.regionserver.thread.compaction.small", offered("INT", "1", "R[1,10]", false)],
  ["hbase.rpc.timeout", offered("INT", "60000", "R[30000,360000]")],
  ["hfile.block.cache.size", offered("FLOAT", "0.4", "")],
]);

export function defaultValues(): Record<string, string> {
  return Object.fromEntries([...CATALOGUE].map(([key, parameter]) => [key, parameter.default]));
}

export function accepts({ unit, range }: Offered, value: string): boolean {
  const words = range.match(/[\w.]+(?=[ ,\]])/g) ?? [];
  if (unit === "STR") return words.some((word) => word === value);
  const [least = 0, most = Number.POSITIVE_INFINITY] = words.map(Number);
  const form = unit === "INT" ? /^\d+$/ : /^\d+(\.\d+)?$/;
  return form.test(value) && Number(value) >= least && Number(value) <= most;
}
