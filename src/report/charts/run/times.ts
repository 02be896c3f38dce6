// How long downloads, requests or messages took, and when messages arrived.
import { lineY, rect, ruleY } from "@observablehq/plot";
import { count, percent } from "../../../base/numbers.js";
import type { TimeSteps } from "../../../results/time-steps.js";
import type { RunData } from "../../data.js";
import { type Chart, DASHED, type Key, SOLID } from "../chart.js";

interface Wording {
  name: string;
  title: string;
  /** What is counted, and what has become of those that are done. */
  whole: string;
  done: string;
  caption: string;
}

/** The share that was done within each time. There is no chart if none was. */
export function timesChart({ total, done, steps }: TimeSteps, wording: Wording): Chart[] {
  if (done === 0) return [];
  const share = (part: number): number => (100 * part) / total;
  const end = 1.05 * steps[steps.length - 1][0] || 1;
  const points = [[0, 0], ...steps.map(([time, part]) => [time, share(part)]), [end, share(done)]];
  const never = `${count(total - done)} never ${wording.done} (${percent(total - done, total)})`;
  const draw: Chart["draw"] = ({ series }) => {
    const keys: Key[] = [{ text: `${count(done)} ${wording.done}`, colour: series[0], sign: SOLID }];
    if (done < total) keys.push({ text: never, colour: series[1], opacity: 0.3, sign: "patch" });
    return {
      x: { label: `${wording.title} (s)`, domain: [0, end] },
      y: { label: `${wording.whole} ${wording.done} within that time (%)`, domain: [0, 100] },
      marks: [
        rect(done < total ? [0] : [], { x1: 0, x2: end, y1: share(done), y2: 100, fill: series[1], fillOpacity: 0.2 }),
        lineY(points, { x: "0", y: "1", curve: "step-after", stroke: series[0], strokeWidth: 2 }),
      ],
      keys,
      caption: wording.caption,
    };
  };
  const rows: Chart["rows"] = () => steps.map(([time, part]) => ({ time, share: share(part) }));
  return [{ name: wording.name, title: wording.title, units: { time: "s", share: "%" }, rows, draw }];
}

export function deliveryOverTime({ overTime }: NonNullable<RunData["messages"]>): Chart[] {
  if (overTime.length === 0) return [];
  const rows = overTime.map(([time, made, delivered]) => ({ time, made, delivered }));
  const points = [{ time: rows[0].time, made: 0, delivered: 0 }, ...rows];
  const line = { x: "time", curve: "step-after", strokeWidth: 2 } as const;
  const draw: Chart["draw"] = ({ series, faint }) => ({
    x: { label: "Time (s)", nice: true },
    y: { label: "Messages so far", nice: true, ticks: Math.min(6, rows[rows.length - 1].made) },
    marks: [
      ruleY([0]),
      lineY(points, { ...line, y: "made", stroke: faint, strokeDasharray: DASHED }),
      lineY(points, { ...line, y: "delivered", stroke: series[0] }),
    ],
    keys: [
      { text: "made", colour: faint, sign: DASHED },
      { text: "delivered", colour: series[0], sign: SOLID },
    ],
    caption: "The gap between the lines is the messages that are on their way, or will never arrive.",
  });
  return [{ name: "messages", title: "Delivery over time", units: { time: "s" }, rows: () => rows, draw }];
}
