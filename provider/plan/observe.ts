// From what HBase stores back to the model.
import type { RawSettings, TableDescriptor } from "../model/descriptor";
import type { Family } from "../model/family";
import { FAMILY_SETTINGS } from "../model/family-settings";
import { mapValues, withoutEmpty } from "../model/records";
import { entriesOf } from "../model/setting";
import { canonicalTable, type Table } from "../model/table";
import { TABLE_SETTINGS } from "../model/table-settings";
import { storedValue } from "./changes";
import { FREE_MAPS, type FreeMaps } from "./steps";

/** `declared` with the live value of all that it owns, so that the two differ by exactly the drift. */
export function observe<T extends Table>(declared: T, live: TableDescriptor): T {
  const families = Object.entries(declared.families).flatMap(([name, family]) => {
    const stored = live.families.get(name);
    return stored ? [[name, { ...family, ...familySettings(stored), ...ownedKeys(family, stored) }]] : [];
  });
  const settings = entriesOf(TABLE_SETTINGS)
    .filter(([name]) => declared[name] !== undefined)
    .map(([name, { read }]) => [name, read(live.attributes)]);
  return canonicalTable({
    ...declared,
    ...Object.fromEntries(settings),
    ...ownedKeys(declared, live),
    families: Object.fromEntries(families),
  });
}

export function familySettings(stored: RawSettings): Family {
  return Object.fromEntries(entriesOf(FAMILY_SETTINGS).map(([name, { read }]) => [name, read(stored.attributes)]));
}

function ownedKeys(declared: FreeMaps, stored: RawSettings): FreeMaps {
  const owned = (map: keyof RawSettings): object =>
    withoutEmpty(mapValues(declared[map] ?? {}, (_, key) => storedValue(stored, map, key)));
  return Object.fromEntries(FREE_MAPS.map((map) => [map, owned(map)]));
}
