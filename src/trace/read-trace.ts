import { LIMITS } from "../limits.js";
import type { TraceFormat, TraceOptions } from "../scenario/scenario.js";
import { readNs2 } from "./formats/ns2.js";
import { readOneContacts } from "./formats/one-contacts.js";
import { isBounds, readOneMovement } from "./formats/one-movement.js";
import { readSumoXml } from "./formats/sumo-xml.js";
import { readTable } from "./formats/table.js";
import { Reading } from "./reading.js";
import type { Breathe } from "./spool.js";
import { headOf, NotUtf8 } from "./text-stream.js";
import type { Findings, Trace, TraceNode } from "./trace.js";

const LEGACY_ENCODING = "windows-1252";

/** "table" stands for every kind of table, which its header tells apart. */
function recognise(head: readonly string[]): TraceFormat {
  const lines = head.map((line) => line.trim()).filter((line) => line !== "" && !line.startsWith("#"));
  const [first = "", second = ""] = lines;
  if (/^<(\?xml|!|[\w:-]+(\s|\/?>(?!\s*[,;])|$))/.test(first)) return "sumo-fcd";
  if (/^(\\?\$(node_|ns_?\s|god_|g\()|set god_)/.test(first)) return "ns2";
  if (/^[\d.e+-]+\s+C\s+\S+\s+\S+\s+\S+\s+\d/.test(first) || lines.some((line) => /^\S+\s+CONN\s/i.test(line))) {
    return "one-contacts";
  }
  return isBounds(first) && [4, 5].includes(second.split(/\s+/).length) ? "one-movement" : "table";
}

async function findingsOf(reading: Reading): Promise<Findings> {
  const { file, encoding, activity, columns } = reading.options;
  const head = await headOf(file, encoding);
  const format = reading.options.format ?? recognise(head);
  const others: Partial<Record<TraceFormat, typeof readNs2>> = {
    "sumo-fcd": readSumoXml,
    ns2: readNs2,
    "one-contacts": readOneContacts,
    "one-movement": readOneMovement,
  };
  const unused = (key: string): Error =>
    reading.refuse(undefined, `traffic.trace.${key} has no use in the format ${format}`);
  if (activity !== undefined && format !== "ns2") throw unused("activity");
  if (columns !== undefined && format in others) throw unused("columns");
  if (format === "ns2" && (reading.options.units ?? "m") !== "m") throw unused("units");
  if (format === "ns2" && (reading.options.timeUnit ?? "s") !== "s") throw unused("timeUnit");
  return others[format]?.(reading) ?? readTable(reading, head);
}

/** Nodes that the file calls by one id become id, id#2, id#3 and so on, in order of time. */
function tellApart(reading: Reading, nodes: readonly TraceNode[]): void {
  const taken = new Set(nodes.map(({ id }) => id));
  if (taken.size === nodes.length) return;
  const uses = new Map<string, number>();
  for (const node of nodes.toSorted((one, other) => one.start - other.start || one.end - other.end)) {
    const { id } = node;
    let use = (uses.get(id) ?? 0) + 1;
    while (use > 1 && taken.has(`${id}#${use}`)) use++;
    uses.set(id, use);
    if (use > 1) node.id = `${id}#${use}`;
  }
  reading.warn(
    `${nodes.length - taken.size} of the vehicles have an id that an earlier one had, and are called ID#2 and so on`,
  );
}

async function read(reading: Reading): Promise<Trace> {
  const { nodes, legs, contacts, project, format, ...rest } = await findingsOf(reading);
  const start = nodes.reduce((least, node) => Math.min(least, node.start), Infinity);
  const end = nodes.reduce((most, node) => Math.max(most, node.end), -Infinity);
  if (!(start <= end)) throw reading.refuse(undefined, `it has no vehicle (read as ${format})`);
  if (!(Math.max(-start, end) <= LIMITS.seconds)) {
    const cause = `its times run from ${start} s to ${end} s, and the limit is ${LIMITS.seconds} s. Check traffic.trace.timeUnit`;
    throw reading.refuse(undefined, cause);
  }
  tellApart(reading, nodes);
  const momentary = nodes.filter((node) => legs && node.seconds === 0).length;
  const advice = 2 * momentary > nodes.length ? ". Check traffic.trace.units and timeUnit" : "";
  if (momentary > 0)
    reading.warn(`${momentary} of the nodes are there only for single moments, and can have no link${advice}`);
  const description = { format, nodes: nodes.length, start, end, ...rest, warnings: reading.warnings };
  return { description, nodes, legs, contacts, project, release: () => reading.release() };
}

/** Reads a trace of any format. However long it is, only its nodes are held in memory. */
export async function readTrace(options: TraceOptions, breathe: Breathe, guessed = false): Promise<Trace> {
  const reading = new Reading(options, breathe);
  if (guessed)
    reading.warn(`It is not UTF-8, and is read as ${LEGACY_ENCODING}. If ids look wrong, set traffic.trace.encoding`);
  try {
    return await read(reading);
  } catch (error) {
    reading.release();
    if (!(error instanceof NotUtf8)) throw error;
    return readTrace({ ...options, encoding: LEGACY_ENCODING }, breathe, true);
  }
}
