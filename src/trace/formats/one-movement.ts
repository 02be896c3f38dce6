// The ONE's ExternalMovement: a line of bounds, then rows of `time id x y`.
import { plainNumber } from "../number-reader.js";
import { type Reading, shown } from "../reading.js";
import { Samples } from "../samples.js";
import { TimeReader } from "../times.js";
import type { Findings } from "../trace.js";

export function isBounds(text: string): boolean {
  const words = text.split(/\s+/);
  return [6, 8].includes(words.length) && !words.map(plainNumber).some(Number.isNaN);
}

export async function readOneMovement(reading: Reading): Promise<Findings> {
  const samples = new Samples(reading);
  const times = new TimeReader(reading, plainNumber);
  let started = false;
  await reading.eachLine((text, line) => {
    if (text.startsWith("#")) return;
    const isFirst = !started;
    started = true;
    if (isFirst && isBounds(text)) return;
    const [time, id, ...place] = text.split(/\s+/);
    const [x, y] = [place[0], place[1]].map(plainNumber);
    if (Number.isNaN(x + y) || place.length > 3) throw reading.refuse(line, `${shown(text)} is not "time id x y"`);
    samples.add(reading.node(id, line), times.read(time, line), x, y, line);
  });
  return {
    format: "one-movement",
    columns: null,
    ...(await samples.join({ clock: times.clock(samples.first), units: "m" })),
  };
}
