// Every typed table argument. One that the program never declared is the server's, and is left alone.

import { attribute, codecs } from "./setting";
import { MB } from "./units";
import { DURABILITIES } from "./vocabulary";

export const TABLE_SETTINGS = {
  maxRegionSize: attribute("MAX_FILESIZE", codecs.size(2 * MB)),
  memstoreFlushSize: attribute("MEMSTORE_FLUSHSIZE", codecs.size(MB)),
  durability: attribute("DURABILITY", codecs.choice(DURABILITIES), { fallback: "USE_DEFAULT" }),
  readOnly: attribute("READONLY", codecs.flag, { fallback: false }),
  regionReplication: attribute("REGION_REPLICATION", codecs.number(1, 65_535), { fallback: 1 }),
  splitPolicy: attribute("SPLIT_POLICY", codecs.text),
};
