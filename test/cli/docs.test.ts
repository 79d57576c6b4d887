import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CHECKOUT } from "../../sandbox/project";
import { generatedPages } from "../../scripts/docs/pages";
import { offlineProject } from "../support/cli";

const read = (path) => readFileSync(join(CHECKOUT, path), "utf8");
const pages = [...readdirSync(CHECKOUT), ...readdirSync(join(CHECKOUT, "docs")).map((file) => `docs/${file}`)].filter(
  (file) => file.endsWith(".md"),
);

test.each(Object.entries(generatedPages()))("%s is current: run `npm run docs`", (path, content) => {
  expect(read(path)).toBe(content);
});

test("the TypeScript in the docs compiles against the built package, whose types need no zod", async () => {
  const blocks = pages.flatMap((page) =>
    [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, code], at) => [
      `${page.replace(/\W/g, "-")}-${at}.ts`,
      code,
    ]),
  );
  expect(blocks.length).toBeGreaterThan(1);
  const project = offlineProject(Object.fromEntries(blocks));
  const flags = [
    "--strict",
    "--noEmit",
    "--listFiles",
    "--skipLibCheck",
    "--module",
    "node20",
    "--typeRoots",
    join(CHECKOUT, "node_modules/@types"),
    "--types",
    "node",
  ];
  const { output } = await project.run(
    process.execPath,
    "node_modules/typescript/bin/tsc",
    ...flags,
    ...blocks.map(([file]) => file),
  );
  expect(output.split("\n").filter((line) => /error TS|\/zod\//.test(line))).toEqual([]);
  expect(output).toContain("sdk/index.d.ts");
});

test("every link between pages leads to a file", () => {
  for (const page of pages) {
    for (const [, target] of read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g))
      expect(() => read(join(page, "..", target)), `${page}: ${target}`).not.toThrow();
  }
});
