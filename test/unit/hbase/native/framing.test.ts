import fc from "fast-check";
import { expect, test } from "vitest";
import { FrameReader, frame } from "../../../../provider/hbase/native/framing";
import { int32 } from "./peers";

test("frames come back whole however the stream is cut", () => {
  const bodies = fc.array(fc.uint8Array({ minLength: 1, maxLength: 40 }));
  fc.assert(
    fc.property(bodies, fc.integer({ min: 1, max: 60 }), (sent, step) => {
      const stream = Buffer.concat(sent.map((body) => frame(body)));
      const reader = new FrameReader(40);
      const received = [];
      for (let at = 0; at < stream.length; at += step) received.push(...reader.push(stream.subarray(at, at + step)));
      expect(received).toEqual(sent.map((body) => Buffer.from(body)));
    }),
  );
});

test("a large frame in small pieces does not hang", () => {
  const size = 32 << 20;
  const reader = new FrameReader(size);
  const piece = Buffer.alloc(128, 7);
  const received = [...reader.push(int32(size))];
  for (let at = 0; at < size; at += piece.length) received.push(...reader.push(piece));
  expect(received.map((body) => body.equals(Buffer.alloc(size, 7)))).toEqual([true]);
});

test.each([0, 41, -1])("the length %i is refused before its body arrives", (length) => {
  expect(() => [...new FrameReader(40).push(int32(length))]).toThrow(/announced a message/);
});
