import { isDeepStrictEqual } from "node:util";
import type { z } from "zod";
import { FAMILY_SETTINGS } from "./family-settings";
import { withoutEmpty } from "./records";
import { entriesOf, shapeOf } from "./setting";
import { object } from "./values";

export const familySchema = object(shapeOf(FAMILY_SETTINGS));

/** A family as declared. In the canonical form, defaults are left out. */
export type Family = z.output<typeof familySchema>;

type WithoutDefault = "mob" | "coldAfter" | "storagePolicy" | "attributes" | "configuration";
/** A family with its defaults filled in. */
export type FullFamily = Required<Omit<Family, WithoutDefault>> & Pick<Family, WithoutDefault>;

const HBASE_DEFAULTS = withoutEmpty(
  Object.fromEntries(entriesOf(FAMILY_SETTINGS).map(([name, { fallback }]) => [name, fallback])),
) as FullFamily;

export function fullFamily(family: Family): FullFamily {
  return { ...HBASE_DEFAULTS, ...family };
}

export function canonicalFamily(family: Family): Family {
  const defaults: Record<string, unknown> = { ...fullFamily({}), storagePolicy: "DEFAULT", coldAfter: "forever" };
  const differing = Object.entries(family).filter(([name, value]) => !isDeepStrictEqual(value, defaults[name]));
  return withoutEmpty(Object.fromEntries(differing));
}
