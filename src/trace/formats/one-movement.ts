// The ONE's ExternalMovement: a line of bounds, then rows of `time id x y`. A node with no further row stays put.

import { isMissing, plainNumber } from "../reading/numbers.js";
import { shown } from "../reading/reading.js";
import { NO_POSITION, Samples } from "../reading/samples.js";
import { TimeReader } from "../reading/times.js";
import { certainIf, type Format, MOTION_KEYS, TIME_KEYS } from "./format.js";

function isBounds(text = ""): boolean {
  const words = text.split(/\s+/);
  return [6, 8].includes(words.length) && !words.map(plainNumber).some(Number.isNaN);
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
    for await (const _ of reading.eachFile()) {
      let started = false;
      await reading.eachLine((text, line) => {
        if (text.startsWith("#")) return;
        const isFirst = !started;
        started = true;
        if (isFirst && isBounds(text)) return;
        const [time, id, ...place] = text.split(/\s+/);
        const [x, y] = [place[0], place[1]].map(plainNumber);
        if (place.length >= 2 && place.slice(0, 2).some(isMissing)) return reading.warn(NO_POSITION, line);
        if (Number.isNaN(x + y) || place.length > 3) throw reading.refuse(line, `${shown(text)} is not "time id x y"`);
        samples.add(reading.node(id, line), times.read(time, line), x, y, line);
      });
    }
    return { columns: null, ...(await samples.join(times.clock(samples.first), { stays: true })) };
  },
};
