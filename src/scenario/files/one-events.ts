// The messages in The ONE's events: `time C id source destination size`, and perhaps the size of a response.
import { LIMITS } from "../../base/limits.js";
import { cellsOf } from "../../table/delimited.js";
import { isCommented } from "../../table/list-columns.js";
import type { ListFile } from "../../table/list-file.js";
import { NumberReader } from "../../table/numbers.js";
import { Warnings } from "../../table/source.js";
import { oneHost } from "../ids.js";
import { type ListedFile, listedFileOf } from "./listed-file.js";

const MESSAGE_FORM = '"time C id source destination bytes"';

const ANY_EVENT = /^[ \t]*[\d.,e+-]+[ \t]+(CONN|C)[ \t]+\S+[ \t]+\S+[ \t]+\S+/im;
/** The ONE separates words by spaces. A spreadsheet puts one of these characters between the time and the action. */
const OTHER_DELIMITER = /^\s*"?[\d.,e+-]+"?([;,])\s*"?[A-Z]+"?\1/i;
export const BYTES_IN: Record<string, number> = {
  "": 1,
  k: 1e3,
  M: 1e6,
  G: 1e9,
  kiB: 2 ** 10,
  MiB: 2 ** 20,
  GiB: 2 ** 30,
};
export const RESPONSE_PREFIX = "R_";

const OTHER_EVENTS = new Map([
  ["CONN", "A CONN event is left out, since this file is not the trace"],
  ...["DR", "R"].map((action): [string, string] => [action, "An event that drops or removes a message is left out"]),
  ...["S", "DE", "A"].map((action): [string, string] => [action, "An event that scripts a transfer is left out"]),
]);

export interface Events {
  files: ListedFile[];
  /** What to say of its other events, unless the file is the trace too and that reader says it. */
  otherEvents: string[];
}

/** The words of an event's line. */
export function eventWords(line: string): string[] {
  if (!/[;,"]/.test(line)) return line.trim().split(/\s+/);
  return cellsOf(line, OTHER_DELIMITER.exec(line)?.[1] ?? " ").filter(Boolean);
}

/** Whether a line is a comment, or empty as a spreadsheet writes that. */
export const holdsNothing = (line: string): boolean => isCommented(line) || /^(sep=.|[\s;,]*)$/.test(line);

export function holdsEvents(file: ListFile): boolean {
  const [first] = file.head(1, (text) => !holdsNothing(text));
  return ANY_EVENT.test(file.text) || (first !== undefined && ANY_EVENT.test(eventWords(first.text).join(" ")));
}

/** A size with one of The ONE's suffixes, in bytes. Any other is returned as it is. */
function sizeOf(written: string): string {
  const [, digits, suffix] = /^(\d+(?:\.\d+)?)(|[kMG]|[kMG]iB)$/.exec(written) ?? [];
  return digits === undefined ? written : (Number(digits) * BYTES_IN[suffix]).toPrecision(15).replace(/\.0*$/, "");
}

export function readEvents(file: ListFile): Events {
  const others = new Warnings();
  const messages: { line: number; words: string[] }[] = [];
  const times = new NumberReader(file, { wary: false });
  for (const { text, number: line } of file.lines()) {
    if (holdsNothing(text)) continue;
    const words = eventWords(text);
    const action = words[1]?.toUpperCase();
    times.learn(words[0] ?? "");
    if (action !== "C" && OTHER_EVENTS.has(action)) others.add(OTHER_EVENTS.get(action) as string, line);
    else if (action !== "C") file.warn("A line that is no event is left out", line);
    else if (messages.push({ line, words }) > LIMITS.files)
      throw file.refuse(undefined, `has more than ${LIMITS.files} messages, which is the limit`);
  }
  if (messages.length === 0) throw file.refuse(undefined, `has no ${MESSAGE_FORM} event`);

  const files: ListedFile[] = [];
  const responses: ListedFile[] = [];
  for (const { line, words } of messages) {
    const [written, , id, from, to, size, ...rest] = words;
    if (size === undefined) {
      const hint =
        words.length === 4 ? ". This looks like an EventLogReport, which does not give destinations or sizes" : "";
      throw file.refuse(line, `a message is ${MESSAGE_FORM}${hint}`);
    }
    const at = times.read(written, line);
    const message = (name: string, source: string, addressee: string, bytes: string): ListedFile => ({
      ...listedFileOf(file, line, files.length, {
        id: name,
        size: sizeOf(bytes),
        source: oneHost(source),
        for: oneHost(addressee),
        at: Number.isNaN(at) ? written : at,
      }),
      hosts: { source, for: addressee },
    });
    files.push(message(id, from, to, size));
    if (oneHost(from) === oneHost(to)) file.warn("A message from a host to itself is not counted", line);
    const remark = rest.findIndex((word) => word.startsWith("#"));
    const [response = "0", ...more] = remark < 0 ? rest : rest.slice(0, remark);
    const isSize = /^\d/.test(response);
    if (more.length > 0 || !isSize) file.warn("Words after a message's sizes are left out", line);
    if (isSize && sizeOf(response) !== "0")
      responses.push({ ...message(RESPONSE_PREFIX + id, to, from, response), answers: files.length - 1 });
  }
  if (files.length + responses.length > LIMITS.files)
    throw file.refuse(undefined, `has more than ${LIMITS.files} messages and responses, which is the limit`);
  return { files: [...files, ...responses], otherEvents: file.worded(others) };
}
