import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { TOP_SPEED, type TraceFormat, type TraceOptions } from "../scenario/scenario.js";
import { LEGACY_ENCODING, shown } from "../table/source.js";
import { NotUtf8 } from "../table/text-stream.js";
import { isXml } from "../table/xml.js";
import { type Trial, triedFormats, withAdvice } from "./advice.js";
import type { Head } from "./formats/format.js";
import { FORMATS } from "./formats.js";
import { addMessageHosts } from "./reading/message-hosts.js";
import { type Hints, ReadAgain, Reading, type ReadingContext } from "./reading/reading.js";
import type { Trace, TraceNode } from "./reading/trace.js";
import { openTable } from "./table/rows.js";
import { NoHeader } from "./table/unnamed-columns.js";

const EVERY_FORMAT = ["file", "format", "encoding", "ids", "start", "end"];
/** A trial reads the first rows, which may lie outside the part that the user wants. */
const WHOLE = { start: undefined, end: undefined, area: undefined };
const OF_COMMANDS = ["contact-plan", "one-contacts", "ns2"] as const;

async function headOf(reading: Reading): Promise<Head> {
  for await (const { path } of reading.eachFile()) {
    const all = await reading.head();
    const lines = (all ?? [])
      .map(({ text, number }) => ({ text: text.trim(), number }))
      .filter(({ text }) => text[0] !== "#");
    const table = isXml(lines)
      ? undefined
      : await openTable(reading).catch((error) =>
          all && error instanceof InputError ? undefined : Promise.reject(error),
        );
    return { file: path, lines, table, options: reading.options };
  }
  throw reading.refuse(undefined, reading.many ? "it has no file with data" : "it is empty");
}

/** It never guesses between two. */
async function recognise(reading: Reading, trial: Trial): Promise<TraceFormat> {
  const head = await headOf(reading);
  const names = Object.keys(FORMATS) as TraceFormat[];
  const certain = names.find((name) => FORMATS[name].fit(head) === "certain");
  if (certain) return certain;
  reading.likely = names.filter((name) => FORMATS[name].fit(head) === "likely");
  if (reading.likely.length === 0 || !(head.table?.hasHeader || reading.likely.includes("wkt"))) return "table";
  reading.likely = await triedFormats(trial, reading.likely);
  if (reading.likely.length === 0) return "table";
  const choices = reading.likely.map((name) => `${name} (${FORMATS[name].title})`).join(" or ");
  throw reading.refuse(
    head.table?.line,
    `it may be ${choices}. Set traffic.trace.format to ${reading.likely.join(" or ")}`,
  );
}

/** The words of these formats would pass for ids and numbers in a table with no header. */
async function assertNoCommands(reading: Reading, format: TraceFormat): Promise<void> {
  if (!FORMATS[format].keys.includes("columns") || reading.options.columns) return;
  const head = await headOf(reading);
  const own = OF_COMMANDS.find((name) => FORMATS[name].fit(head) === "certain");
  if (own)
    throw reading.refuse(
      undefined,
      `it is ${FORMATS[own].title}, and not ${FORMATS[format].title}. Set traffic.trace.format to ${own}`,
    );
}

function checkKeys(reading: Reading, format: TraceFormat): void {
  for (const [key, value] of Object.entries(reading.options)) {
    const isUsed = [...EVERY_FORMAT, ...FORMATS[format].keys].includes(key);
    if (isUsed || value === undefined || (key === "maxSpeed" && value === TOP_SPEED)) continue;
    const message = `traffic.trace.${key} has no use in the format ${format}`;
    if (key === "activity" || key === "columns") throw reading.refuse(undefined, message);
    reading.warn(message);
  }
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

/** Ids are text, so 1 and a full-width １ are two nodes. */
function warnOfLookalikes(reading: Reading, nodes: readonly TraceNode[]): void {
  const odd = nodes.filter(({ id }) => id !== id.normalize("NFKC"));
  const ids = new Set(odd.length > 0 ? nodes.map(({ id }) => id) : []);
  const twin = odd.find(({ id }) => ids.has(id.normalize("NFKC")))?.id;
  if (twin) reading.warn(`The ids ${shown(twin)} and ${shown(twin.normalize("NFKC"))} look alike, and are two nodes`);
}

function whyEmpty(reading: Reading, format: TraceFormat): string {
  if (reading.cut.active && reading.nodes.length > 0) {
    return "no vehicle is there within traffic.trace.start, end and area. Without them, twohop trace shows its times and extent";
  }
  if (reading.warnings.some((warning) => warning.startsWith("Persons")))
    return "it has persons or containers, and no vehicles";
  return [`it has no vehicle (read as ${format})`, ...reading.warnings].join(". ");
}

async function read(reading: Reading, trial: Trial): Promise<Trace> {
  if (reading.options.format) await assertNoCommands(reading, reading.options.format);
  const format = reading.options.format ?? (await recognise(reading, trial));
  checkKeys(reading, format);
  const { nodes, legs, contacts, project, fromDegrees, hasHeights, ...rest } = await FORMATS[format].read(reading);
  if (contacts && reading.messages && !reading.hostsStayUntil) addMessageHosts(reading, reading.messages);
  if (reading.unusedHeights.warning) reading.warn(reading.unusedHeights.warning);
  const present = nodes.filter((node) => node.start <= node.end);
  if (present.length === 0) throw reading.refuse(undefined, whyEmpty(reading, format));
  const start = present.reduce((least, node) => Math.min(least, node.start), Infinity);
  const end = present.reduce((most, node) => Math.max(most, node.end), -Infinity);
  if (!(Math.max(-start, end) <= LIMITS.seconds)) {
    const advice = "Check traffic.trace.timeUnit, or cut it with traffic.trace.start and end";
    throw reading.refuse(
      undefined,
      `its times run from ${start} s to ${end} s, and the limit is ${LIMITS.seconds} s. ${advice}`,
    );
  }
  if (reading.cut.shift !== 0)
    reading.warn(`Times count from traffic.trace.start, since a run's end at ${LIMITS.seconds} s`);
  tellApart(reading, present);
  warnOfLookalikes(reading, present);
  const momentary = present.filter((node) => legs && node.seconds === 0).length;
  const advice = 2 * momentary > present.length ? ". Check traffic.trace.columns.id, units and timeUnit" : "";
  if (momentary > 0)
    reading.warn(`${momentary} of the nodes are there only for single moments, and can have no link${advice}`);
  const files = reading.many ? reading.files.length : undefined;
  const { title } = FORMATS[format];
  const description = { format, title, files, nodes: present.length, start, end, ...rest, warnings: reading.warnings };
  return { description, nodes, legs, contacts, project, fromDegrees, hasHeights, release: () => reading.release() };
}

/** Reads a trace of any format. However long it is, only its nodes are held in memory. */
export async function readTrace(options: TraceOptions, context: ReadingContext, hints: Hints = {}): Promise<Trace> {
  const reading = new Reading(hints.legacy ? { ...options, encoding: LEGACY_ENCODING } : options, context, hints);
  if (hints.legacy)
    reading.warn(`It is not UTF-8, and is read as ${LEGACY_ENCODING}. If ids look wrong, set traffic.trace.encoding`);
  if (hints.clashingId !== undefined) {
    const cause = `Two files start ${shown(hints.clashingId)} at once, so each is taken to number its own nodes`;
    reading.warn(`${cause}, which are called FILE/ID. If an id is one node in all, set traffic.trace.ids to shared`);
  }
  const trial: Trial = (settings) =>
    readTrace({ ...options, ...WHOLE, ...settings }, context, { ...hints, isTrial: true });
  try {
    return await read(reading, trial);
  } catch (error) {
    reading.release();
    if (error instanceof NoHeader && !hints.isTrial) throw await withAdvice(error, reading.likely, trial);
    const learnt = error instanceof NotUtf8 ? { legacy: true } : error instanceof ReadAgain ? error.hints : undefined;
    if (!learnt || Object.keys(learnt).every((hint) => hint in hints)) throw error;
    return readTrace(options, context, { ...hints, ...learnt });
  }
}
