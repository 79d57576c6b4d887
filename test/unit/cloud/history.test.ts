import fc from "fast-check";
import { expect, test } from "vitest";
import { lastWritten, oldestFirst } from "../../../provider/cloud/history";

const change = (from, to, effective = false, time = 1) => ({ from, to, effective, time });

test.each([
  ["no history", [], "1", "1", false],
  ["a running value spelt otherwise", [change("0.40", "0.5")], "0.4", "0.5", true],
  ["a running value that the history doesn't know", [change("1", "2")], "7", "7", true],
  ["an old value from before the last restart", [change("1", "2", true), change("2", "3")], "1", "1", true],
  ["a stale entry under an effective one", [change("1", "2"), change("2", "3", true, 2)], "3", "3", false],
  ["a change undone in the same instant", [change("2", "1"), change("1", "2")], "1", "1", true],
])("copes with %s", (_, changes, running, value, notEffective) => {
  expect(lastWritten(changes, running)).toEqual({ value, notEffective });
});

test("finds the last write in any order, however many times are equal", () => {
  const write = fc.record({ to: fc.constantFrom("1", "2", "3"), later: fc.boolean(), place: fc.nat() });
  fc.assert(
    fc.property(fc.array(write, { minLength: 1 }), fc.nat(), (writes, cut) => {
      const applied = cut % writes.length;
      const values = ["1", ...writes.map(({ to }) => to)];
      let time = 0;
      const changes = writes
        .map(({ to, later, place }, i) => ({ ...change(values[i], to, i < applied, later ? ++time : time), place }))
        .sort((a, b) => a.place - b.place);
      expect(lastWritten(oldestFirst(changes), values[applied])).toEqual({ value: values.at(-1), notEffective: true });
    }),
    { numRuns: 1000 },
  );
});
