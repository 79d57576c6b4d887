import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CHECKOUT } from "../../sandbox/project";

export const readFromCheckout = (path) => readFileSync(join(CHECKOUT, path), "utf8");
