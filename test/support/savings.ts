// The ways in which Windows, a spreadsheet or a person saves one and the same table.
import { gzipSync } from "node:zlib";
import fc from "fast-check";

export const encoding = fc.record({
  end: fc.constantFrom("\n", "\r\n", "\r"),
  bytes: fc.constantFrom(
    (text) => Buffer.from(text),
    (text) => Buffer.from(`\ufeff${text}`),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    (text) => Buffer.from(text, "latin1"),
    (text) => gzipSync(text),
  ),
  lastEnd: fc.boolean(),
});

export const encoded = (lines, { end, bytes, lastEnd }) => bytes(lines.join(end) + (lastEnd ? end : ""));

export const saving = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|", ", ", "; "),
  decimalComma: fc.boolean(),
  quoted: fc.boolean(),
  letters: fc.constantFrom(String, (text) => text.toUpperCase()),
  title: fc.constantFrom(
    undefined,
    "Survey of 2024",
    "List of names and sizes, by site",
    "# id, size, x, y, range, for",
  ),
  remark: fc.constantFrom(undefined, "Source: the town hall"),
  emptyRows: fc.boolean(),
  note: fc.boolean(),
  reversed: fc.boolean(),
  encoding,
});

/** The bytes of a table whose first row is its header. A cell that is a number may get a decimal comma. */
export function saved(
  table,
  { delimiter, decimalComma, quoted, letters, title, remark, emptyRows, note, reversed, encoding: form },
) {
  const cell = (value) => {
    const text = typeof value === "number" && decimalComma ? String(value).replace(".", ",") : String(value);
    return quoted || text.includes(delimiter[0]) ? `"${text}"` : text;
  };
  const rows = table
    .map((cells, index) => (index === 0 ? cells.map(letters) : cells))
    .map((cells, index) => (note ? [...cells, index === 0 ? "Comment" : "seen, and checked"] : cells))
    .map((cells) => (reversed ? cells.toReversed() : cells));
  const padded = (text) => [text === "" ? "" : cell(text), ...rows[0].slice(1).fill("")].join(delimiter);
  const lines = rows.flatMap((cells) => [cells.map(cell).join(delimiter), ...(emptyRows ? [padded(""), ""] : [])]);
  const above = title === undefined ? [] : [title[0] === "#" ? title : padded(title)];
  return encoded([...above, ...lines, ...(remark ? [padded(remark)] : [])], form);
}
