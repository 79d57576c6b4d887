// The envelope around a call or an answer.

import { binary, type Codec, i32 } from "./binary";
import { Malformed, Reader } from "./reader";

export const MESSAGE_KIND = { call: 1, reply: 2, exception: 3 } as const;

export interface Envelope {
  kind: number;
  method: string;
  sequence: number;
}

const VERSION = Buffer.of(0x80, 0x01);

/** Whether these first bytes, however few, can begin a message. */
export function mayBeginMessage(start: Buffer): boolean {
  return VERSION.every((byte, at) => at >= start.length || start[at] === byte);
}

export function writeMessage<T>({ kind, method, sequence }: Envelope, codec: Codec<T>, body: T): Buffer {
  const out = [VERSION, Buffer.of(0, kind)];
  binary.write(Buffer.from(method), out);
  i32.write(sequence, out);
  codec.write(body, out);
  return Buffer.concat(out);
}

export function readMessage(bytes: Buffer): Envelope & { body: Reader } {
  if (bytes.length === 0) throw new Malformed("its answer is empty");
  if (!mayBeginMessage(bytes)) throw new Malformed("its answer is not in Thrift's binary protocol");
  const body = new Reader(bytes);
  return { kind: body.i32() & 0xff, method: binary.read(body).toString("utf8", 0, 200), sequence: body.i32(), body };
}
