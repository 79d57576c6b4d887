import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { CHECKOUT } from "../../sandbox/project";
import { CLI } from "./cli";

const FOLDER = join(CHECKOUT, "docs/workflows");

const textsIn = (value) => (typeof value === "object" && value ? Object.values(value).flatMap(textsIn) : [`${value}`]);

/** The shell lines of the documented workflows that call our command, aimed at this checkout's build. */
export const workflowCommands = readdirSync(FOLDER)
  .flatMap((file) => textsIn(parse(readFileSync(join(FOLDER, file), "utf8"))))
  .filter((line) => line.startsWith("npx apsaradb-hbase"))
  .map((line) => line.replace("npx apsaradb-hbase", `"${process.execPath}" "${CLI}"`));
