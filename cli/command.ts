/** 0: fine. 1: a blocking finding, or a difference where none was expected. 2, for "could not run", is an exception. */
export type ExitCode = 0 | 1;

export interface Result {
  /** For standard output. */
  output: string;
  code: ExitCode;
}

export interface ProjectOptions {
  cwd?: string;
  stack?: string;
}

export function json(value: unknown): string {
  return JSON.stringify(value, undefined, 2);
}
