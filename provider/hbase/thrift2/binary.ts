// Thrift's binary protocol, unframed. Apache's `thrift` package is not used: it brings five dependencies, WebSockets
// among them, to serve code generated from an IDL, and what we need of it fits here with limits on what a peer sends.

export const TYPE = {
  bool: 2,
  byte: 3,
  double: 4,
  i16: 6,
  i32: 8,
  i64: 10,
  binary: 11,
  struct: 12,
  map: 13,
  set: 14,
  list: 15,
  uuid: 16,
} as const;

const STOP = 0;
const DEEPEST = 32;
/** A decoded value takes far more memory than its bytes. A region is 13 values, a family about 60. */
const MOST_VALUES = 2_000_000;
const FIXED_WIDTHS: Record<number, number> = {
  [TYPE.bool]: 1,
  [TYPE.byte]: 1,
  [TYPE.double]: 8,
  [TYPE.i16]: 2,
  [TYPE.i32]: 4,
  [TYPE.i64]: 8,
  [TYPE.uuid]: 16,
};

/** The bytes are not what the protocol allows. The message never quotes them. */
export class Malformed extends Error {}

export class Reader {
  private at = 0;
  private values = 0;

  constructor(private readonly bytes: Buffer) {}

  get remaining(): number {
    return this.bytes.length - this.at;
  }

  take(length: number): Buffer {
    if (length < 0 || length > this.remaining) throw new Malformed("it claims more data than it sent");
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  byte(): number {
    return this.take(1).readUInt8();
  }

  i32(): number {
    return this.take(4).readInt32BE();
  }

  /** The size of a list or map. */
  size(): number {
    const size = this.i32();
    if (size < 0 || size > this.remaining) throw new Malformed("it claims more items than it sent");
    this.count(size);
    return size;
  }

  /** Calls `visit`, which must consume the value, for each field of a struct. */
  fields(visit: (id: number, type: number) => void): void {
    for (let type = this.byte(); type !== STOP; type = this.byte()) {
      this.count(1);
      visit(this.take(2).readInt16BE(), type);
    }
  }

  skip(type: number, depth: number = 0): void {
    if (depth > DEEPEST) throw new Malformed("its answer is nested too deeply");
    const width = type === TYPE.binary ? this.i32() : FIXED_WIDTHS[type];
    if (width !== undefined) {
      this.take(width);
    } else if (type === TYPE.struct) {
      this.fields((_, inner) => this.skip(inner, depth + 1));
    } else if (type === TYPE.list || type === TYPE.set || type === TYPE.map) {
      const types = [...this.take(type === TYPE.map ? 2 : 1)];
      for (let left = this.size(); left > 0; left--) for (const inner of types) this.skip(inner, depth + 1);
    } else {
      throw new Malformed("it sent a value of an unknown type");
    }
  }

  private count(values: number): void {
    this.values += values;
    if (this.values > MOST_VALUES) throw new Malformed("its answer has too many items");
  }
}

export interface Codec<T> {
  type: number;
  write(value: T, out: Buffer[]): void;
  read(reader: Reader): T;
}

export type ValueOf<C> = C extends Codec<infer T> ? T : never;

function fixed<T>(type: number, write: (bytes: Buffer, value: T) => void, read: (bytes: Buffer) => T): Codec<T> {
  const width = FIXED_WIDTHS[type] ?? 0;
  return {
    type,
    write(value, out) {
      const bytes = Buffer.alloc(width);
      write(bytes, value);
      out.push(bytes);
    },
    read: (reader) => read(reader.take(width)),
  };
}

export const bool = fixed<boolean>(
  TYPE.bool,
  (bytes, value) => bytes.writeUInt8(Number(value)),
  (bytes) => bytes[0] !== 0,
);
export const i32 = fixed<number>(
  TYPE.i32,
  (bytes, value) => bytes.writeInt32BE(value),
  (bytes) => bytes.readInt32BE(),
);
export const i64 = fixed<bigint>(
  TYPE.i64,
  (bytes, value) => bytes.writeBigInt64BE(value),
  (bytes) => bytes.readBigInt64BE(),
);

export const binary: Codec<Buffer> = {
  type: TYPE.binary,
  write(value, out) {
    i32.write(value.length, out);
    out.push(value);
  },
  read: (reader) => reader.take(reader.i32()),
};

/** The same bytes, seen as another type. */
export function converted<Wire, T>(codec: Codec<Wire>, to: (value: T) => Wire, from: (wire: Wire) => T): Codec<T> {
  return {
    type: codec.type,
    write: (value, out) => codec.write(to(value), out),
    read: (reader) => from(codec.read(reader)),
  };
}

function expectType(found: number, { type }: Codec<unknown>): void {
  if (found !== type) throw new Malformed("it sent a value of the wrong type");
}

export function list<T>(item: Codec<T>): Codec<T[]> {
  return {
    type: TYPE.list,
    write(values, out) {
      out.push(Buffer.of(item.type));
      i32.write(values.length, out);
      for (const value of values) item.write(value, out);
    },
    read(reader) {
      expectType(reader.byte(), item);
      return Array.from({ length: reader.size() }, () => item.read(reader));
    },
  };
}

export function map<T>(side: Codec<T>): Codec<Map<T, T>> {
  return {
    type: TYPE.map,
    write(entries, out) {
      out.push(Buffer.of(side.type, side.type));
      i32.write(entries.size, out);
      for (const entry of entries) for (const value of entry) side.write(value, out);
    },
    read(reader) {
      for (const type of reader.take(2)) expectType(type, side);
      return new Map(Array.from({ length: reader.size() }, () => [side.read(reader), side.read(reader)]));
    },
  };
}

export type Field<T = unknown> = readonly [id: number, codec: Codec<T>, presence?: "optional"];
export type Fields = Record<string, Field>;

export type Struct<F extends Fields> = {
  [Name in keyof F as F[Name][2] extends "optional" ? never : Name]: ValueOf<F[Name][1]>;
} & {
  [Name in keyof F as F[Name][2] extends "optional" ? Name : never]?: ValueOf<F[Name][1]>;
};

/** Fields that are not listed are skipped when read. */
export function struct<const F extends Fields>(fields: F): Codec<Struct<F>> {
  const known = Object.entries(fields).map(([name, [id, codec, presence]]) => ({ name, id, codec, presence }));
  return {
    type: TYPE.struct,
    write(value, out) {
      for (const { name, id, codec } of known) {
        const field = (value as Record<string, unknown>)[name];
        if (field === undefined) continue;
        out.push(Buffer.of(codec.type, id >> 8, id));
        codec.write(field, out);
      }
      out.push(Buffer.of(STOP));
    },
    read(reader) {
      const value: Record<string, unknown> = {};
      reader.fields((id, type) => {
        const field = known.find((candidate) => candidate.id === id);
        if (!field) return reader.skip(type);
        expectType(type, field.codec);
        value[field.name] = field.codec.read(reader);
      });
      const missing = known.find(({ name, presence }) => presence !== "optional" && !(name in value));
      if (missing) throw new Malformed(`its answer lacks the field "${missing.name}"`);
      return value as Struct<F>;
    },
  };
}
