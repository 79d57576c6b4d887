import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { exportLines } from "../../../sandbox/commands/env";

function afterEval(lines, name) {
  return execFileSync("/bin/sh", ["-c", `${lines}printf %s "$${name}"`], {
    env: { PATH: "/my bin" },
    encoding: "utf8",
  });
}

it.each(["", "two words", "it's", '"$HOME" `pwd` \\n', "two\nlines"])("carries %j through a shell", (value) => {
  expect(afterEval(exportLines({ env: { VALUE: value }, pulumiFolders: [] }), "VALUE")).toBe(value);
});

it("puts Pulumi before the PATH of the shell that reads it", () => {
  const lines = exportLines({ env: { PATH: "/a b:/path/of/up" }, pulumiFolders: ["/a b"] });
  expect(afterEval(lines, "PATH")).toBe("/a b:/my bin");
});
