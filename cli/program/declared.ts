import type { Plain } from "../../provider/model/records";
import type { Kind } from "../../provider/model/vocabulary";

export interface Location {
  file: string;
  line: number;
}

/** One resource of a program. */
export interface Declared {
  kind: Kind;
  resource: string;
  args: Plain;
  location?: Location;
}

/** What the process that ran the program sends back. */
export type Outcome = { declared: Declared[] } | { failure: string };
