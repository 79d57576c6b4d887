/** 0: fine. 1: a blocking finding, or a difference where none was expected. 2, for "could not run", is an exception. */
type ExitCode = 0 | 1;

export interface Result {
  /** For standard output. */
  output: string;
  code: ExitCode;
}

export interface ProjectOptions {
  cwd?: string;
  stack?: string;
}

export const SCHEMA_FORMATS = ["typescript", "json"] as const;
export type SchemaFormat = (typeof SCHEMA_FORMATS)[number];

export const REPORT_FORMATS = ["text", "markdown", "json", "sarif", "github"] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** A CI runner takes `##[` anywhere in its log as a command. */
export function json(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replaceAll("##[", "##\\u005b");
}
