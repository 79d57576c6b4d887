import { expect } from "vitest";
import { STACK_TRACE } from "../../support/pulumi";

/** In order, and on both sides of every boundary that these tests add. */
export const ROW_KEYS = [..."abcdefghijklmnopqrstuvwxyz"].flatMap((letter) => [`${letter}1`, `${letter}2`]);

/** The rows stay in the memstore, where a careless step would lose them. */
export function seed(rows, table) {
  return rows.put(
    table,
    ROW_KEYS.map((row) => ({ row, value: "value" })),
  );
}

export async function keysIn(rows, table) {
  return (await rows.scan(table)).filter(({ column }) => column === "d:q").map(({ row }) => row);
}

/** It names the resource, the cause and a way out. */
export function expectClear(error, subject: string, cause: RegExp) {
  expect(error?.message).toMatch(new RegExp(`^${subject}: .*\\n +help: `));
  expect(error.message).toMatch(cause);
  expect(error.message).not.toMatch(/this is a fault in/);
  expect(error.message).not.toMatch(STACK_TRACE);
}
