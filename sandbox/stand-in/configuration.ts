import { accepts, CATALOGUE, defaultValues } from "./catalogue";
import { Refusal } from "./refusal";

interface HistoryEntry {
  key: string;
  from: string;
  to: string;
  effective: boolean;
  time: number;
}

/** An instance's parameters, by plain key. */
export interface Configuration {
  written: Record<string, string>;
  running: Record<string, string>;
  /** Oldest first. */
  history: HistoryEntry[];
}

export function defaultConfiguration(): Configuration {
  return { written: defaultValues(), running: defaultValues(), history: [] };
}

/** The API's codes for a bad name or value are not documented, so these follow its pattern `Invalid<Param>`. */
export function write({ written, running, history }: Configuration, key: string, value: string): void {
  const offered = CATALOGUE.get(key);
  if (!offered) throw new Refusal(400, "InvalidConfigureName", "Specified parameter ConfigureName is not valid.");
  if (!accepts(offered, value)) {
    throw new Refusal(400, "InvalidConfigureValue", "Specified parameter ConfigureValue is not valid.");
  }
  history.push({ key, from: written[key] ?? "", to: value, effective: !offered.needsRestart, time: Date.now() });
  written[key] = value;
  if (!offered.needsRestart) running[key] = value;
}
