import type { Behaviour } from "./behaviour";
import { CATALOGUE } from "./catalogue";
import type { Configuration } from "./configuration";
import { type Parameters, Refusal } from "./refusal";

const PREFIX = "hbase#hbase-site.xml#";

function nameOf(key: string, { bareNames }: Behaviour): string {
  return bareNames ? key : PREFIX + key;
}

/** Only the name that the stand-in lists is known, since the API may not take the other form. */
export function keyNamed(name: string, behaviour: Behaviour): string | undefined {
  return [...CATALOGUE.keys()].find((key) => nameOf(key, behaviour) === name);
}

export function listConfigurations(configuration: Configuration, request: Parameters, behaviour: Behaviour): object {
  const shown = behaviour.runningValue === "at-once" ? configuration.written : configuration.running;
  const rows = [...CATALOGUE].map(([key, offered]) => ({
    ConfigureName: nameOf(key, behaviour),
    ConfigureUnit: offered.unit,
    DefaultValue: offered.default,
    RunningValue: shown[key],
    ValueRange: offered.range,
    NeedRestart: String(offered.needsRestart),
    Description: `The HBase setting ${key}.`,
  }));
  return page("ConfigureList", rows, request, behaviour);
}

export function listHistory({ history }: Configuration, request: Parameters, behaviour: Behaviour): object {
  const rows = history.map((entry) => ({
    ConfigureName: nameOf(entry.key, behaviour),
    OldValue: entry.from,
    NewValue: entry.to,
    Effective: String(entry.effective),
    CreateTime: String(entry.time),
  }));
  if (behaviour.historyOrder === "newest-first") rows.reverse();
  return page("ConfigureHistoryList", rows, request, behaviour);
}

function page(list: string, rows: object[], request: Parameters, behaviour: Behaviour): object {
  const index = positive(request, behaviour.swapsPaging ? "PageSize" : "PageNumber", 1);
  const length = Math.min(
    positive(request, behaviour.swapsPaging ? "PageNumber" : "PageSize", 10),
    behaviour.maxPageSize,
  );
  const Config = rows.slice((index - 1) * length, index * length);
  return {
    PageNumber: index,
    PageRecordCount: length,
    TotalRecordCount: rows.length,
    ...(Config.length > 0 && { [list]: { Config } }),
  };
}

function positive(request: Parameters, name: string, otherwise: number): number {
  const value = Number(request[name] ?? otherwise);
  if (Number.isInteger(value) && value > 0) return value;
  throw new Refusal(400, `Invalid${name}`, `Specified parameter ${name} is not valid.`);
}
