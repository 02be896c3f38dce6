// BonnMotion's own format: a line a node, of `time x y` for each corner of its path. After "#3D", each has a height too.
import { LIMITS } from "../../base/limits.js";
import { plainNumber } from "../reading/numbers.js";
import { shown } from "../reading/reading.js";
import { Samples } from "../reading/samples.js";
import { TimeReader } from "../reading/times.js";
import { type Format, MOTION_KEYS } from "./format.js";

/** Undefined unless they are whole corners, in order of time. */
function cornersOf(text: string, width: number): number[] | undefined {
  const values = text.split(/\s+/).map(plainNumber);
  const inOrder = values.every(
    (value, index) => !Number.isNaN(value) && (index % width > 0 || !(value < values[index - width])),
  );
  return inOrder && values.length % width === 0 ? values : undefined;
}

export const bonnmotion: Format = {
  title: "BonnMotion movements",
  keys: ["timeUnit", ...MOTION_KEYS],
  fit({ file, lines, options }) {
    if (options.columns) return undefined;
    if (/\.movements(\.gz)?$/i.test(file)) return "certain";
    const paths = lines.map(({ text }) => cornersOf(text, 3));
    if (
      paths.length === 0 ||
      !paths.every((values) => values?.[0] === 0) ||
      paths.every((values) => values?.length === 3)
    )
      return undefined;
    return paths.some((values) => (values?.length ?? 0) >= 9) ? "certain" : "likely";
  },
  async read(reading) {
    const samples = new Samples(reading);
    const times = new TimeReader(reading, plainNumber);
    times.stated ??= { unit: "s", seconds: 1 };
    for await (const { vehicle } of reading.eachFile()) {
      let [width, count] = [3, 0];
      const take = (text: string, line: number): void => {
        if (/^#\s*3D/i.test(text)) width = 4;
        if (text.startsWith("#")) return;
        const values = cornersOf(text, width);
        if (!values)
          throw reading.refuse(
            line,
            `${shown(text)} is not "time x y${width > 3 ? " z" : ""}" again and again, in order of time`,
          );
        const node = reading.node(reading.many ? `${vehicle}/${count++}` : String(count++), line);
        for (let at = 0; at < values.length; at += width) {
          // Two corners at one time keep their order, since a line's fraction is never shown.
          samples.add(
            node,
            times.read(String(values[at]), line),
            values[at + 1],
            values[at + 2],
            line + at / values.length,
          );
        }
      };
      await reading.eachLine(take, { longest: LIMITS.tripLength });
    }
    return { columns: null, ...(await samples.join(times.clock(samples.first), { waypoints: true, stays: true })) };
  },
};
