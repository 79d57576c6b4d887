import { isAbsolute, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Declared } from "../../provider/model/declared";

const OWN_CODE = resolve(__dirname, "../..") + sep;

export interface Location {
  file: string;
  line: number;
}

export interface Located extends Declared {
  location?: Location;
}

/** What the process that ran the program sends back. */
export type Outcome = { declared: Located[] } | { failure: string };

/** The innermost frame of a call stack that is the user's own. */
export function locationIn(stack: string): Location | undefined {
  const frames = [...stack.matchAll(/^\s+at (?:.*? \()?(.+?):(\d+):\d+\)?$/gm)].map(([, path = "", line]) => ({
    file: path.startsWith("file:") ? fileURLToPath(path) : path,
    line: Number(line),
  }));
  return frames.find(
    ({ file }) => isAbsolute(file) && !file.startsWith(OWN_CODE) && !file.includes(`${sep}node_modules${sep}`),
  );
}
