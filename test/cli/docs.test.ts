import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHECKOUT } from "../../sandbox/project";
import { generatedPages } from "../../scripts/docs/pages";
import { readFromCheckout } from "../support/checkout";
import { offlineProject, typeErrors } from "../support/cli";

const pages = [...readdirSync(CHECKOUT), ...readdirSync(join(CHECKOUT, "docs")).map((file) => `docs/${file}`)].filter(
  (file) => file.endsWith(".md"),
);

test.each(Object.entries(generatedPages()))("%s is current: run `npm run docs`", (path, content) => {
  expect(readFromCheckout(path)).toBe(content);
});

test("the TypeScript in the docs compiles against the built package, whose types need no zod", async () => {
  const blocks = pages.flatMap((page) =>
    [...readFromCheckout(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], at) => [
      `${page.replace(/\W/g, "-")}-${at}.ts`,
      code,
    ]),
  );
  expect(blocks.length).toBeGreaterThan(1);
  const project = offlineProject(Object.fromEntries(blocks));
  expect(await typeErrors(project, ...blocks.map(([file]) => file))).toEqual([]);
});

test("every link between pages leads to a file", () => {
  for (const page of pages) {
    for (const [, target] of readFromCheckout(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g))
      expect(() => readFromCheckout(join(page, "..", target)), `${page}: ${target}`).not.toThrow();
  }
});
