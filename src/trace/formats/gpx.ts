// GPX: a track a vehicle.

import { isMissing, plainNumber } from "../../table/numbers.js";
import { shown } from "../../table/source.js";
import { textOf } from "../../table/text-stream.js";
import { isXml, readXml } from "../../table/xml.js";
import type { Reading } from "../reading/reading.js";
import { NO_POSITION, Samples } from "../reading/samples.js";
import { TimeReader } from "../reading/times.js";
import { certainIf, type Format, MOTION_KEYS } from "./format.js";

async function readFile(reading: Reading, samples: Samples, times: TimeReader): Promise<void> {
  const path: string[] = [];
  const track = { number: 0, name: "", node: -1, isBroken: false };
  let text = "";
  let point = { lon: "", lat: "", time: "", height: "", line: 0 };
  const addPoint: (whole: typeof point) => void = ({ lon, lat, time, height, line }) => {
    if (time === "") return reading.warn("A point with no time is left out", line);
    if (isMissing(lon) || isMissing(lat)) return reading.warn(NO_POSITION, line);
    const [longitude, latitude] = [lon, lat].map(plainNumber);
    if (Number.isNaN(longitude + latitude))
      throw reading.refuse(line, `lat is ${shown(lat)} and lon ${shown(lon)}, which must be numbers`);
    // Loggers give all their tracks one name, so among many files it is the file that tells.
    const { vehicle } = reading.file;
    const id = reading.many
      ? vehicle + (track.number > 1 ? `/${track.number}` : "")
      : track.name || `car-${track.number}`;
    const moment = times.read(time, line);
    if (track.node < 0) track.node = reading.newNode(id.normalize(), line);
    else if (track.isBroken) samples.resume(track.node, moment);
    track.isBroken = false;
    samples.add(track.node, moment, longitude, latitude, line, Number.NaN, plainNumber(height));
  };
  await readXml(reading, textOf(reading.file.path, reading.options.encoding), {
    open(name, { lat = "", lon = "" }, depth, line) {
      if (depth === 1 && name !== "gpx")
        throw reading.refuse(line, `this is <${name}>, and not <gpx>. Check traffic.trace.format`);
      path.push(name);
      text = "";
      if (name === "trk") Object.assign(track, { number: track.number + 1, name: "", node: -1 });
      if (name === "trkpt") point = { lon: lon.trim(), lat: lat.trim(), time: "", height: "", line };
      // A logger starts a new segment when it has lost reception, or was switched off.
      if (name === "trkseg") track.isBroken = true;
      if (name === "wpt" || name === "rte") reading.warn("Waypoints and routes are no tracks, and are left out", line);
    },
    text(piece) {
      text += piece;
    },
    close(name) {
      path.pop();
      const parent = path[path.length - 1];
      if (name === "name" && parent === "trk") track.name = text.trim().replace(/\s+/g, " ");
      if (name === "time" && parent === "trkpt") point.time = text.trim();
      if (name === "ele" && parent === "trkpt") point.height = text.trim();
      if (name === "trkpt") addPoint(point);
      text = "";
    },
  });
}

export const gpx: Format = {
  title: "GPX tracks",
  keys: MOTION_KEYS.filter((key) => key !== "units"),
  fit: ({ lines }) =>
    certainIf(isXml(lines) && lines.slice(0, 100).some(({ text }) => /<(\w+:)?gpx(\s|>|$)/.test(text))),
  async read(reading) {
    const samples = new Samples(reading);
    const times = new TimeReader(reading, plainNumber);
    for await (const _ of reading.eachFile()) await readFile(reading, samples, times);
    return { columns: null, ...(await samples.join(times.clock(samples.first), { units: "degrees" })) };
  },
};
