// BonnMotion's own format: a line a node, of `time x y` for each corner of its path. After "#3D", each has a height too.
import { LIMITS } from "../../base/limits.js";
import { readTextFile } from "../../system/text-file.js";
import { plainNumber } from "../../table/numbers.js";
import { shown } from "../../table/source.js";
import { parametersFileOf } from "../reading/files.js";
import type { Reading } from "../reading/reading.js";
import { Samples } from "../reading/samples.js";
import { TimeReader } from "../reading/times.js";
import { type Format, MOTION_KEYS } from "./format.js";

const LONGEST_WHOLE = 2 ** 18;

/** Undefined unless they are whole corners, in order of time. */
function cornersOf(text: string, width: number): number[] | undefined {
  const values = text.split(/\s+/).map(plainNumber);
  const inOrder = values.every(
    (value, index) => !Number.isNaN(value) && (index % width > 0 || !(value < values[index - width])),
  );
  return inOrder && values.length % width === 0 ? values : undefined;
}

/** BonnMotion lets every node stay to the end of this many seconds. */
function durationOf(reading: Reading): number | undefined {
  const path = parametersFileOf(reading.file.path);
  const written = path && /^\s*duration\s*=\s*(\S+)/m.exec(readTextFile(path, LIMITS.scenarioBytes))?.[1];
  return plainNumber(written) || undefined;
}

/** How many numbers a corner of the present file has. Some files have heights and no line that says so. */
async function widthOf(reading: Reading, duration: number | undefined): Promise<3 | 4> {
  const head = ((await reading.head()) ?? []).map(({ text }) => text.trim());
  const stated = head.map((text) => /^#\s*([23])D/i.exec(text)?.[1]).find(Boolean);
  if (stated) return stated === "3" ? 4 : 3;
  // The last line of the head may be cut short, if it is very long.
  const lines = head
    .filter((text) => text[0] !== "#")
    .map((text) => (text.length < LONGEST_WHOLE ? text : text.split(/\s+/, 1200).join(" ")));
  const [flat, high] = [3, 4].map((width) => {
    const paths = lines.map((text) => cornersOf(text, width));
    return paths.every((values) => values !== undefined) ? paths : undefined;
  });
  if (!high) return 3;
  const endsTogether = (paths: number[][], width: number): boolean => {
    const ends = [
      ...paths.map((values) => values[values.length - width]),
      ...(duration === undefined ? [] : [duration]),
    ];
    return ends.length > 1 && new Set(ends).size === 1;
  };
  const isLevel = high.every((values) => values.every((value, at) => at % 4 < 3 || value === values[3]));
  const advances = high.every((values) => values.every((value, at) => at % 4 > 0 || !(value === values[at - 4])));
  const isHigh = !flat || (advances && !endsTogether(flat, 3) && (endsTogether(high, 4) || isLevel));
  if (flat && !advances) return 3;
  const [form, other] = isHigh ? ["time x y z", "#2D"] : ["time x y", "#3D"];
  reading.warn(
    `With no line #2D or #3D, the corners are read as "${form}"${flat ? `. If that is wrong, start the file with ${other}` : ""}`,
  );
  return isHigh ? 4 : 3;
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
      const duration = durationOf(reading);
      let width = await widthOf(reading, duration);
      let count = 0;
      if (width === 4) samples.useHeights();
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
            Number.NaN,
            width === 4 ? values[at + 3] : Number.NaN,
          );
        }
      };
      await reading.eachLine(take, { longest: LIMITS.tripLength });
      if (duration !== undefined) samples.addStep(duration);
    }
    return { columns: null, ...(await samples.join(times.clock(samples.first), { waypoints: true, stays: true })) };
  },
};
