import type { CallOptions, Connection } from "./connection";
import { notHBase } from "./errors";
import { BY_REGION_NAME, type Row, type Scan } from "./messages";
import { ScanRows } from "./methods";
import type { ValueOf } from "./protobuf";

const BATCH_ROWS = 2000;
const BATCH_BYTES = 4 * 1024 * 1024;

/** One region's rows, batch by batch. They come from one scanner, so they show one moment. */
export async function* scanRegion(
  connection: Connection,
  regionName: Buffer,
  scan: ValueOf<typeof Scan>,
  options: CallOptions,
  rowCount: number = BATCH_ROWS,
): AsyncGenerator<ValueOf<typeof Row>[]> {
  const region = { type: BY_REGION_NAME, value: regionName };
  const opening = { region, scan: { ...scan, maxResultSize: String(BATCH_BYTES) }, rowCount };
  let batch = await connection.call(ScanRows, opening, options);
  const { scannerId } = batch;
  yield batch.rows;
  const hasMore = (): boolean => batch.more !== false && batch.moreInRegion !== false;
  while (hasMore()) {
    if (scannerId === undefined) throw notHBase(connection.peer, "it opened a scanner without an id");
    batch = await connection.call(ScanRows, { scannerId, rowCount }, options);
    if (batch.rows.length === 0 && hasMore()) throw notHBase(connection.peer, "its scanner does not advance");
    yield batch.rows;
  }
  // Not every server closes a scanner with its last batch. If this fails, the scanner's lease runs out.
  if (batch.more !== false && scannerId !== undefined) {
    await connection.call(ScanRows, { scannerId, rowCount: 0, close: true }, options).catch(() => undefined);
  }
}
