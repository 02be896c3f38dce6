// The charts of all of a run's vehicles together.

import { dot, lineY, ruleY } from "@observablehq/plot";
import { bytes, count } from "../../../base/numbers.js";
import { TERMS } from "../../../results/text/terms.js";
import { timeSteps } from "../../../results/time-steps.js";
import { breaksOf } from "../../../theory/marks.js";
import type { RunData } from "../../data.js";
import { type Chart, DASHED, type Key } from "../chart.js";
import { bars } from "./bars.js";
import type { Scene } from "./scene.js";
import { timesChart } from "./times.js";

/** Of each measured vehicle: the time until it had all that it wants. */
export function downloadTimes({ vehicles, kind }: Scene): Chart[] {
  const measured = vehicles.filter((vehicle) => vehicle.measured);
  const charts = timesChart(timeSteps(measured.map(({ downloadTime }) => downloadTime)), {
    name: "download-time",
    whole: "Vehicles",
    done: "decoded",
    ...(kind === "file"
      ? { title: "Download time", caption: TERMS.downloadTime }
      : { title: "Time for all", caption: TERMS.timeForAll }),
  });
  const rows: Chart["rows"] = () => measured.map(({ id, downloadTime }) => ({ id, downloadTime }));
  return charts.map((chart) => ({ ...chart, rows, units: { downloadTime: "s" } }));
}

export function throughputs({ vehicles, data }: Scene): Chart {
  const measured = vehicles.filter((vehicle) => vehicle.measured);
  const { theory, place } = data;
  const paper =
    breaksOf(data.summary.prediction, "throughput").length > 0 ? "paper (outside its assumptions)" : "paper";
  const [field, label] =
    place.kind === "contacts"
      ? ["node", "Node, numbered in order of id"]
      : ["velocity", place.kind === "map" ? "Mean speed (m/s)" : "Velocity (m/s)"];
  const forecast = theory.toSorted((one, other) => one.velocity - other.velocity);
  const velocities = [...new Set(measured.map(({ velocity }) => velocity))];
  const meanAt = (velocity: number): number => {
    const own = measured.filter((vehicle) => vehicle.velocity === velocity);
    return own.reduce((sum, { throughput }) => sum + throughput, 0) / own.length;
  };
  const inClasses = place.kind === "highway" && 2 * velocities.length <= measured.length;
  const means = inClasses ? velocities.map((velocity) => ({ velocity, throughput: meanAt(velocity) })) : [];
  const points = (series: string, list: typeof theory): ReturnType<Chart["rows"]> =>
    list.map((point) => ({
      series,
      id: "id" in point ? String(point.id) : "",
      velocity: point.velocity,
      throughput: point.throughput,
    }));
  return {
    name: "throughput",
    units: { velocity: "m/s", throughput: "packets/s" },
    title: place.kind === "contacts" ? "Throughput" : "Throughput by velocity",
    rows: () => [...points("vehicle", measured), ...points("class mean", means), ...points(paper, forecast)],
    draw({ series, ink }) {
      const keys: Key[] = [{ text: "a vehicle", colour: series[0], sign: "dot" }];
      if (means.length > 0) keys.push({ text: "class mean", colour: series[1], sign: "patch" });
      if (forecast.length > 0) keys.push({ text: `the ${paper}`, colour: ink, sign: DASHED });
      const predicted = { x: "velocity", y: "throughput", stroke: ink, strokeWidth: 1.5 };
      return {
        x: { label, inset: 12 },
        y: { label: "Throughput (packets/s)", zero: true, nice: true },
        marks: [
          ruleY([0]),
          dot(measured, {
            x: field,
            y: "throughput",
            r: 2.5,
            fill: series[0],
            fillOpacity: measured.length > 500 ? 0.2 : 0.5,
          }),
          dot(means, { x: "velocity", y: "throughput", r: 4, symbol: "square", fill: series[1] }),
          lineY(forecast, { ...predicted, z: ({ velocity }) => velocity > 0, strokeDasharray: DASHED }),
          dot(forecast, { ...predicted, r: 3 }),
        ],
        keys,
        caption: TERMS.throughput,
      };
    },
  };
}

export function packetFates({ summary: { packets, links, channel } }: RunData): Chart {
  const counts = {
    innovative: packets.innovative,
    redundant: packets.redundant,
    "after decoding": packets.afterDecoding,
    ...(packets.unwanted && { "to pass on": packets.unwanted }),
    lost: packets.lost,
    ...(!channel && { "starved slots": links.starvedSlots }),
  };
  const total = Object.values<number>(counts).reduce((sum, slots) => sum + slots);
  const rows = Object.entries<number>(counts).map(([fate, slots]) => ({
    fate,
    slots,
    percent: (100 * slots) / total || 0,
  }));
  return {
    name: "packets",
    title: "Where the packets went",
    rows: () => rows,
    units: { percent: "%" },
    draw: ({ series, faint }) => ({
      ...bars(
        rows.map(({ fate, slots, percent }) => ({
          name: fate,
          value: percent,
          label: count(slots),
          colour: fate === "innovative" ? series[0] : faint,
        })),
        { x: `Share of all ${channel ? "packets sent" : "slots"} (%)`, y: "Outcome" },
        100,
      ),
      caption: `${TERMS.innovative}${channel ? "" : ` ${TERMS.starved}`}`,
    }),
  };
}

export function bytesByRadio(byRadio: Record<string, number>): Chart {
  const rows = Object.entries(byRadio).map(([radio, size]) => ({ radio, carried: size }));
  return {
    name: "bytes",
    title: "Bytes on each radio",
    rows: () => rows,
    units: { carried: "B" },
    draw: ({ series }) => ({
      ...bars(
        rows.map(({ radio, carried }) => ({
          name: radio,
          value: carried / 2 ** 20,
          label: bytes(carried),
          colour: series[0],
        })),
        { x: "Carried (MiB)", y: "Radio or wire" },
      ),
      caption: TERMS.carried,
    }),
  };
}
