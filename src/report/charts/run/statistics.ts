// The charts of all of a run's vehicles together.
import { barX, dot, lineY, rect, ruleX, ruleY, text } from "@observablehq/plot";
import { count, percent } from "../../../base/numbers.js";
import { breaksOf } from "../../../theory/marks.js";
import type { RunData } from "../../data.js";
import { type Chart, DASHED, type Key, SOLID } from "../chart.js";
import type { Scene } from "./scene.js";

export function downloadTimes({ vehicles }: Scene): Chart {
  const measured = vehicles.filter((vehicle) => vehicle.measured);
  const times = measured.flatMap(({ downloadTime }) => downloadTime ?? []).sort((a, b) => a - b);
  const never = measured.length - times.length;
  const end = 1.05 * (times.at(-1) ?? measured.reduce((most, { start, leave }) => Math.max(most, leave - start), 1));
  const share = (decoded: number): number => (100 * decoded) / measured.length || 0;
  const steps = [[0, 0], ...times.map((time, index) => [time, share(index + 1)]), [end, share(times.length)]];
  return {
    name: "download-time",
    title: "Download time",
    rows: () => measured.map(({ id, downloadTime }) => ({ id, downloadTime })),
    draw: ({ series }) => ({
      x: { label: "Download time (s)", domain: [0, end] },
      y: { label: "Measured vehicles that have decoded (%)", domain: [0, 100] },
      marks: [
        rect(never > 0 ? [0] : [], {
          x1: 0,
          x2: end,
          y1: share(times.length),
          y2: 100,
          fill: series[1],
          fillOpacity: 0.2,
        }),
        lineY(steps, { x: "0", y: "1", curve: "step-after", stroke: series[0], strokeWidth: 2 }),
      ],
      keys: [
        { text: `${count(times.length)} decoded`, colour: series[0], sign: SOLID },
        {
          text: `${count(never)} never did (${percent(never, measured.length)})`,
          colour: `${series[1]}55`,
          sign: "patch",
        },
      ],
    }),
  };
}

export function throughputs({ vehicles, data }: Scene): Chart {
  const measured = vehicles.filter((vehicle) => vehicle.measured);
  const { theory, place } = data;
  const paper =
    breaksOf(data.summary.prediction, "throughput").length > 0 ? "paper (outside its assumptions)" : "paper";
  const [field, label] =
    place.kind === "contacts"
      ? ["node", "Node (in order of id)"]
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
    height: 220,
    rows: () => rows,
    draw: ({ series, faint }) => ({
      marginLeft: 104,
      marginRight: 84,
      x: { label: `Share of all ${channel ? "packets sent" : "slots"} (%)`, domain: [0, 100], grid: true, ticks: 5 },
      y: { label: "Outcome", labelAnchor: "top", domain: Object.keys(counts), grid: false, tickSize: 0 },
      marks: [
        barX(rows, { x: "percent", y: "fate", fill: ({ fate }) => (fate === "innovative" ? series[0] : faint) }),
        ruleX([0]),
        text(rows, { x: "percent", y: "fate", text: ({ slots }) => count(slots), textAnchor: "start", dx: 5 }),
      ],
      caption: `Only an innovative packet raises a rank.${channel ? "" : " In a starved slot, the sender had nothing to send."}`,
    }),
  };
}
