// Rewrites what `describe` printed as the `create` that it amounts to.
import { count, quote } from "../../../provider/model/text";
import { type Line, LineError, type Warn } from "../messages";

export const DESCRIBE_HEADER = /^(\s*)Table ([^\s'"\\#]+) is (?:EN|DIS)ABLED\s*$/;
export const ROW_COUNT = /^\s*(\d+) row\(s\)/;
const FAMILIES_HEADER = /^COLUMN FAMILIES DESCRIPTION/;
/** Quotes in a value are not escaped, so one ends only where the next thing starts. */
const QUOTED = /'(.*?)(?:'(?=\s*(?:=>|,\s*(?:[\w$]+\s*=>|')|\}|$))|($))/gs;

/** `lines` are those between the header and `footer`, which is the count of rows if it was pasted. */
export function describedAsCreate(header: Line, lines: Line[], footer: Line | undefined, warn: Warn): Line[] {
  const [, indent = "", table = ""] = DESCRIBE_HEADER.exec(header.text) ?? [];
  const refuse = (line: Line, problem: string): never => {
    throw new LineError(
      line.number,
      `the description of ${quote(table)} ${problem}.`,
      "paste all that `describe` printed.",
    );
  };
  const bare = lines
    .map(({ text, number }) => ({
      number,
      text: (text.startsWith(indent) ? text.slice(indent.length) : text).trimEnd(),
    }))
    .filter(({ text }) => text !== "");
  const middle = bare.findIndex(({ text }) => FAMILIES_HEADER.test(text.trim()));
  if (middle < 0) refuse(header, "has no line COLUMN FAMILIES DESCRIPTION");
  const width = terminalWidth(bare, header.text.length - indent.length);
  const [attributes] = unwrapped(bare.slice(0, middle), width, () => false);
  const families = unwrapped(
    bare.slice(middle + 1),
    width,
    (text, above) => /^\s*\{NAME/.test(text) && above.endsWith("}"),
  );

  const rows = footer && Number(ROW_COUNT.exec(footer.text)?.[1]);
  if (footer && rows !== families.length)
    refuse(footer, `has ${count(families.length, "family", "families")}, but counts ${rows}`);
  if (families.length === 0) refuse(header, "has no family");
  if (!footer)
    warn(
      header.number,
      `the description of ${quote(table)} has no "row(s)" line at its end.`,
      "check that no family is missing.",
    );
  if (attributes && !attributes.text.trim().startsWith(table)) refuse(attributes, "goes on with another name");
  const options = attributes?.text.trim().slice(table.length).replace(/^,/, "").trim();

  const hashes = [...(attributes && options ? [{ ...attributes, text: options }] : []), ...families].map((line) => {
    const ruby = asRuby(line.text) ?? refuse(line, "has a quote that is not closed");
    const braces = ruby.replace(/"[^"]*"/g, "");
    // HBase 1 leaves out the last brace of the table's attributes.
    const isShort = line.number === attributes?.number && braces.split("{").length === braces.split("}").length + 1;
    return { number: line.number, text: `, ${ruby}${isShort ? "}" : ""} \\` };
  });
  return [{ ...header, text: `create '${table}' \\` }, ...hashes, { ...header, text: "" }];
}

/** That of the longest line, or one more where there are signs that it ended in a space. */
function terminalWidth(lines: Line[], paddedHeader: number): number {
  const longest = lines.reduce((most, { text }) => Math.max(most, text.length), 0);
  const breaks = lines.flatMap(({ text }, at) =>
    text.length === longest ? `${text.slice(-2)}\n${lines[at + 1]?.text.slice(0, 2) ?? ""}` : [],
  );
  const lacksSpace = breaks.some((around) => /(?:',|=>)\n\S|\n=>/.test(around));
  return lacksSpace || (breaks.length === 1 && paddedHeader === longest + 1) ? longest + 1 : longest;
}

/** A terminal breaks lines anywhere, and a space at the break may have been trimmed since. */
function unwrapped(lines: Line[], width: number, startsAnother: (text: string, above: string) => boolean): Line[] {
  const records: Line[] = [];
  let above = "";
  for (const line of lines) {
    const record = records.at(-1);
    if (!record || startsAnother(line.text, above)) records.push({ ...line });
    else record.text += (above.length < width ? " " : "") + line.text;
    above = line.text;
  }
  return records;
}

function asRuby(text: string): string | undefined {
  let isClosed = true;
  const ruby = text.replace(/[‘’]/g, "'").replace(QUOTED, (_, value: string, end: string | undefined) => {
    isClosed &&= end === undefined;
    return `"${value.replace(/["#]|\\(?!x[\dA-F]{2})/g, (char) => `\\x${char.charCodeAt(0).toString(16)}`)}"`;
  });
  return isClosed ? ruby : undefined;
}
