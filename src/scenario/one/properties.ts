// Reads a file of properties by the rules of Java's `Properties.load`, which is how The ONE reads its settings.
import { InputError } from "../../base/errors.js";

export interface Property {
  key: string;
  value: string;
  /** The value as the file has it, with its backslashes. */
  written: string;
  /** The file and the line on which it starts. */
  place: string;
}

const ESCAPES: Record<string, string> = { t: "\t", n: "\n", r: "\r", f: "\f" };
const LEADING_SPACE = /^[ \t\f]+/;
const KEY = /^(?:\\.|[^\\=: \t\f])*/s;
const SEPARATOR = /^[ \t\f]*[=:]?[ \t\f]*/;

function unescaped(text: string, place: string): string {
  return text.replace(/\\(u.{0,4}|.)/gs, (_, escaped: string) => {
    if (escaped[0] !== "u") return ESCAPES[escaped] ?? escaped;
    if (/^u[\da-f]{4}$/i.test(escaped)) return String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
    throw new InputError(`${place}: \\u must be followed by four hexadecimal digits. In a path, write / or \\\\`);
  });
}

function endsInBackslash(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === "\\") count++;
  return count % 2 === 1;
}

/** Each byte is one character, as in ISO 8859-1. A key may come more than once, and the last then counts. */
export function readProperties(bytes: Buffer, file: string): Property[] {
  const lines = bytes.toString("latin1").split(/\r\n|\r|\n/);
  const properties: Property[] = [];
  for (let index = 0; index < lines.length; index++) {
    const place = `${file}:${index + 1}`;
    let part = lines[index].replace(LEADING_SPACE, "");
    // A line of nothing but a backslash is continued by one that may be a comment.
    if (part === "" || part === "\\" || part[0] === "#" || part[0] === "!") continue;
    let text = "";
    while (endsInBackslash(part)) {
      text += part.slice(0, -1);
      part = (lines[++index] ?? "").replace(LEADING_SPACE, "");
    }
    text += part;
    const [key] = KEY.exec(text) as RegExpExecArray;
    const written = text.slice(key.length).replace(SEPARATOR, "");
    properties.push({ key: unescaped(key, place), value: unescaped(written, place), written, place });
  }
  return properties;
}
