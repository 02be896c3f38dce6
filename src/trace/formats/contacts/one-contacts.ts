// The ONE's events: `time CONN a b up|down [interface]`, among comments and message events.

import { roundTime } from "../../../base/time.js";
import { eventWords, holdsNothing } from "../../../scenario/files/one-events.js";
import { oneHost, whyNoId } from "../../../scenario/ids.js";
import { NumberReader, plainNumber } from "../../../table/numbers.js";
import { shown } from "../../../table/source.js";
import { Contacts, WITH_ITSELF } from "../../reading/contacts.js";
import type { Reading } from "../../reading/reading.js";
import { TimeReader } from "../../reading/times.js";
import type { Findings } from "../../reading/trace.js";
import { certainIf, type Format, TIME_KEYS } from "../format.js";

const MESSAGE_EVENTS = ["C", "S", "DE", "A", "DR", "R"];
/** The comments by which a run's exported contacts keep its names and times. */
const NAME = /^# host (\d+) is the (vehicle|infostation) (.+)$/;
const DELAY = /^# times are ([\d.]+) s later than in the run$/;

export function nameComment(host: number, kind: string, id: string): string {
  return `# host ${host} is the ${kind} ${id}`;
}

export function delayComment(seconds: number): string {
  return `# times are ${seconds} s later than in the run`;
}

async function readOneContacts(reading: Reading): Promise<Findings> {
  const { nodes } = reading;
  const events = reading.spool(6);
  const numbers = new NumberReader(reading, { wary: false });
  const times = new TimeReader(reading, (text, line) => numbers.read(text, line));
  times.countsOnly = true;
  const interfaces = new Map<string, number>();
  let first = Infinity;
  let last = -Infinity;
  let lastMessage = -Infinity;
  let delay = 0;

  const host = (name: string, line: number): number => {
    const index = reading.node(oneHost(name), line);
    nodes[index].host = oneHost(name);
    if (nodes[index].aliases.length < 4 && !nodes[index].aliases.includes(name)) nodes[index].aliases.push(name);
    return index;
  };
  const comment = (text: string, line: number): void => {
    const [, number, kind, id] = NAME.exec(text) ?? [];
    if (id !== undefined && whyNoId(id) === undefined) {
      Object.assign(nodes[host(number, line)], { id, infostation: kind === "infostation" });
    }
    delay = plainNumber(DELAY.exec(text)?.[1]) || delay;
  };
  const take: Parameters<Reading["eachLine"]>[0] = (text, line) => {
    if (text.startsWith("#")) return comment(text, line);
    if (holdsNothing(text)) return;
    const [written = "", action = "", a, b, state = "", device = ""] = eventWords(text);
    const isContact = action.toUpperCase() === "CONN" && /^(up|down)$/i.test(state);
    if (!isContact && !MESSAGE_EVENTS.includes(action)) {
      throw reading.refuse(line, `${shown(text)} is not "time CONN a b up", "time CONN a b down" or a message event`);
    }
    const time = times.read(written, line);
    // An EventLogReport has C lines too, but with only a host and an id.
    const isMessage = action === "C" && reading.messages !== undefined && device !== "";
    if (isMessage) lastMessage = Math.max(lastMessage, time);
    else last = Math.max(last, time);
    if (!isContact && !isMessage) return reading.warn("A message event is left out", line);
    first = Math.min(first, time);
    if (!isContact) return void [b, state].map((name) => host(name, line));
    if (!interfaces.has(device)) interfaces.set(device, interfaces.size);
    const [one, other] = [host(a, line), host(b, line)].sort((x, y) => x - y);
    if (one === other) return reading.warn(WITH_ITSELF, line);
    events.push([time, line, one, other, Number(state.toLowerCase() === "up"), interfaces.get(device) as number]);
  };
  for await (const _ of reading.eachFile()) await reading.eachLine(take);

  const clock = times.clock(first);
  const seconds = (time: number): number => roundTime(clock.seconds(time) - delay);
  const contacts = new Contacts(reading);
  const open = new Map<string, { since: number; line: number; pair: number[]; devices: Set<number> }>();
  const close = (key: string, time: number): void => {
    const { since, line, pair } = open.get(key) as NonNullable<ReturnType<typeof open.get>>;
    open.delete(key);
    contacts.add(pair, since, seconds(time), line);
  };
  await events.forEach(reading.breathe, ([time, line, a, b, up, device]) => {
    const key = `${a} ${b}`;
    const contact = open.get(key) ?? { since: seconds(time), line, pair: [a, b], devices: new Set() };
    if (contact.devices.has(device) === Boolean(up))
      return reading.warn("A repeated up or a stray down does nothing", line);
    open.set(key, contact);
    if (up) contact.devices.add(device);
    else contact.devices.delete(device);
    if (contact.devices.size === 0) close(key, time);
  });
  // A message does not prolong the trace, since nothing is known of the contacts then. A contact that is open is known.
  if (open.size > 0 || last < first) last = Math.max(last, lastMessage);
  last = Math.max(last, reading.hostsStayUntil ?? last);
  for (const [key, { line }] of open) {
    if (!reading.hostsStayUntil) reading.warn("A contact is never closed, and lasts to the end", line);
    close(key, last);
  }
  return contacts.findings(seconds(first), seconds(last), clock);
}

export const oneContacts: Format = {
  title: "The ONE's contact events",
  keys: TIME_KEYS,
  fit({ lines, table, options }) {
    // If there is a header, and the words are separated as a table's cells are, the file is a table.
    const asEvent = (text: string): string => (table?.hasHeader || options.columns ? text : eventWords(text).join(" "));
    return certainIf(
      /^[\d.,e+-]+\s+C\s+\S+\s+\S+\s+\S+\s+\d/.test(asEvent(lines[0]?.text ?? "")) ||
        lines.some(({ text }) => /^\S+\s+CONN\s/i.test(asEvent(text))),
    );
  },
  read: readOneContacts,
};
