// The ONE's ExternalMovement: a line of bounds, then rows of `time id x y`. A node with no further row stays put.

import { oneHost } from "../../scenario/ids.js";
import { isMissing, plainNumber } from "../../table/numbers.js";
import { shown } from "../../table/source.js";
import type { Messages, Reading } from "../reading/reading.js";
import { NO_POSITION, Samples } from "../reading/samples.js";
import { TimeReader } from "../reading/times.js";
import { certainIf, type Format, MOTION_KEYS, TIME_KEYS } from "./format.js";

function isBounds(text = ""): boolean {
  const words = text.split(/\s+/);
  return [6, 8].includes(words.length) && !words.map(plainNumber).some(Number.isNaN);
}

/** The ONE counts time from the least in the bounds, and its messages are on that clock. */
function shiftFor(reading: Reading, bounds: string): number {
  const [least, most] = bounds.split(/\s+/).map(Number);
  const { messages, options } = reading;
  if (reading.hostsStayUntil) return least;
  // Messages that would all come after the end are on the file's own clock.
  if (!messages || least === 0 || messages.first >= most - least || options.timeUnit || reading.cut.active) return 0;
  reading.warn(`Times count from ${least} s, the least in the file's bounds, as they do for messages in The ONE`);
  return least;
}

/** The ONE numbers the hosts from 0 in the order of their first rows, whatever their ids. */
function numberHosts(reading: Reading, { hosts }: Messages): void {
  const { nodes } = reading;
  const other = nodes.findIndex(({ id }, index) => oneHost(id) !== String(index));
  const unknown = hosts.find((host) => /^\d+$/.test(host) && Number(host) >= nodes.length);
  if (other >= 0 && unknown !== undefined) {
    const cause = `The ONE would number the hosts 0 to ${nodes.length - 1}, and a message names ${unknown}`;
    reading.warn(`${cause}. So the hosts of messages are taken for the file's ids`);
    return;
  }
  for (const [index, node] of nodes.entries()) node.host = String(index);
  if (other >= 0) {
    const example = `host ${other} is ${shown(nodes[other].id)}`;
    reading.warn(
      `The ids are not 0, 1, 2 in order. As in The ONE, messages number the hosts by their first rows: ${example}`,
    );
  }
}

export const oneMovement: Format = {
  title: "The ONE's external movement",
  keys: [...TIME_KEYS, ...MOTION_KEYS],
  fit: ({ lines: [first, ...rest], options }) =>
    certainIf(
      !options.columns &&
        isBounds(first?.text) &&
        rest.length > 0 &&
        rest
          .slice(0, 20)
          .every(({ text }, index) => [4, 5].includes(text.split(/\s+/).length) || (index > 0 && !isBounds(text))),
    ),
  async read(reading) {
    const samples = new Samples(reading);
    const times = new TimeReader(reading, plainNumber);
    times.countsOnly = true;
    let shift: number | undefined;
    for await (const _ of reading.eachFile()) {
      let started = false;
      await reading.eachLine((text, line) => {
        if (text.startsWith("#")) return;
        const isFirst = !started;
        started = true;
        if (isFirst && isBounds(text)) {
          shift ??= shiftFor(reading, text);
          return;
        }
        const [time, id, ...place] = text.split(/\s+/);
        const [x, y, z] = [place[0], place[1], place[2]].map(plainNumber);
        if (place.length >= 2 && place.slice(0, 2).some(isMissing)) return reading.warn(NO_POSITION, line);
        if (Number.isNaN(x + y) || place.length > 3) throw reading.refuse(line, `${shown(text)} is not "time id x y"`);
        samples.add(reading.node(id, line), times.read(time, line) - (shift ?? 0), x, y, line, Number.NaN, z);
      });
    }
    if (reading.hostsStayUntil) for (const [index, node] of reading.nodes.entries()) node.host = String(index);
    else if (reading.messages) numberHosts(reading, reading.messages);
    return { columns: null, ...(await samples.join(times.clock(samples.first), { stays: true })) };
  },
};
