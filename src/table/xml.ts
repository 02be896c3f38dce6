// The XML of a trace or a map as a stream of elements, within the limits.
import { SaxesParser } from "saxes";
import type { Breathe } from "../base/breathe.js";
import { LIMITS } from "../base/limits.js";
import { withDeclarationFirst } from "../system/text-file.js";
import type { Line, TableSource } from "./source.js";
import { TRACE_KEY } from "./text-stream.js";

interface XmlSource extends Pick<TableSource, "refuse"> {
  /** The number by which the source knows a line of this file. */
  line(number: number): number;
  breathe: Breathe;
}

export interface XmlListener {
  /** `name` has no prefix, and the root's `depth` is 1. */
  open(name: string, attributes: Record<string, string | undefined>, depth: number, line: number): void;
  close(name: string, line: number): void;
  text?(text: string): void;
  comment?(text: string): void;
  /** Whether the rest is of no use. */
  isDone?(): boolean;
}

const local = (name: string): string => name.slice(name.indexOf(":") + 1);

export function isXml(head: readonly Line[]): boolean {
  return /^<(\?xml|!|[\w:-]+(\s|\/?>(?!\s*[,;])|$))/.test(head[0]?.text.trim() ?? "");
}

/** `key` is the scenario's key that names the file. */
export async function readXml(
  reading: XmlSource,
  texts: AsyncIterable<string>,
  listener: XmlListener,
  key = TRACE_KEY,
): Promise<void> {
  const parser = new SaxesParser();
  const refuse = (cause: string): Error => reading.refuse(reading.line(parser.line), cause);
  let depth = 0;
  let sinceTag = 0;
  parser.on("error", ({ message }) => {
    throw refuse(`the XML is cut short or damaged: ${message.replace(/^[\d:]+ /, "")}`);
  });
  parser.on("doctype", (text) => {
    if (text.includes("<!ENTITY")) throw refuse(`it declares XML entities, which no trace or map does. Check ${key}`);
  });
  if (listener.comment) parser.on("comment", listener.comment);
  if (listener.text) for (const event of ["text", "cdata"] as const) parser.on(event, listener.text);
  parser.on("opentag", ({ name, attributes }) => {
    sinceTag = 0;
    if (++depth > LIMITS.nesting) throw refuse(`it is nested over the limit of ${LIMITS.nesting} deep. Check ${key}`);
    listener.open(local(name), attributes, depth, reading.line(parser.line));
  });
  parser.on("closetag", ({ name }) => {
    depth--;
    listener.close(local(name), reading.line(parser.line));
  });
  let begun = false;
  for await (const text of texts) {
    if (sinceTag > LIMITS.lineLength)
      throw refuse(`over ${LIMITS.lineLength} characters pass with no tag. Check ${key}`);
    sinceTag += text.length;
    parser.write(begun ? text : withDeclarationFirst(text));
    begun = true;
    if (listener.isDone?.()) return;
    await reading.breathe();
  }
  parser.close();
}
