// The contact plans of ION and PONS: `a contact from until sender receiver rate`, among other commands.
import { plainNumber } from "../../../table/numbers.js";
import { shown } from "../../../table/source.js";
import { Sightings } from "../../reading/contacts.js";
import type { Reading } from "../../reading/reading.js";
import { TimeReader } from "../../reading/times.js";
import type { Findings } from "../../reading/trace.js";
import { certainIf, type Format } from "../format.js";

const CONTACT = /^a\s+contact\s/i;
const DATE = /^(\d{4})\/(\d\d)\/(\d\d)-(\d\d:\d\d:\d\d)$/;

async function readPlan(reading: Reading): Promise<Findings> {
  const sightings = new Sightings(reading);
  const times = new TimeReader(reading, plainNumber);
  times.stated = { unit: "s", seconds: 1 };
  const lasting: [one: string, other: string, line: number][] = [];
  /** The time that `@` has set, from which those with a + count. */
  let reference: string | undefined;
  const timeOf = (written: string, line: number): number => {
    if (DATE.test(written)) return times.read(written.replace(DATE, "$1-$2-$3T$4Z"), line);
    const seconds = plainNumber(written);
    if (Number.isNaN(seconds))
      throw reading.refuse(line, `${shown(written)} is neither +seconds nor yyyy/mm/dd-hh:mm:ss`);
    if (reference === undefined) return times.read(String(seconds), line);
    return seconds + (DATE.test(reference) ? timeOf(reference, line) : times.read(reference.replace("+", ""), line));
  };
  const take = (text: string, line: number): void => {
    const [verb, kind = "", ...words] = text.split(/\s+/);
    if (text.startsWith("#")) return;
    if (verb === "@") reference = kind;
    else if (CONTACT.test(text)) {
      if (words.length < 4)
        throw reading.refuse(line, `${shown(text)} is not "a contact from until sender receiver rate"`);
      const open = timeOf(words[0], line);
      const close = timeOf(words[1], line);
      if (close < open) throw reading.refuse(line, "this contact ends before it starts");
      sightings.add(words[2], words[3], open, close, line);
    } else if (verb === "a" && kind === "fixed" && words.length >= 2) lasting.push([words[0], words[1], line]);
    else if (verb === "a" && kind === "range") reading.warn("A range gives a link's delay, and is left out", line);
    else reading.warn("A command that adds no contact is left out", line);
  };
  for await (const _ of reading.eachFile()) await reading.eachLine(take);
  const start = times.spelling?.startsWith("a date") ? sightings.first : Math.min(0, sightings.first);
  for (const [one, other, line] of lasting) sightings.add(one, other, start, Infinity, line);
  reading.warn("Each contact is open both ways, at the scenario's rate and not the plan's");
  return sightings.join(times.clock(sightings.first));
}

export const contactPlan: Format = {
  title: "a contact plan of ION or PONS",
  keys: [],
  fit: ({ lines }) => certainIf(lines.some(({ text }) => CONTACT.test(text))),
  read: readPlan,
};
