// The figures of a run in which vehicles download files, for the terminal and for reports.
import { count, counted, decimal, percent } from "../../base/numbers.js";
import { markOf } from "../../theory/marks.js";
import type { Distribution, Summary } from "../summary.js";
import { type Figure, verificationText } from "./figure.js";
import { TERMS } from "./terms.js";

type Line = [heading: string, text: string];

const seconds = (time: number): string => `${decimal(time, 1)} s`;

/** The value, the joint and the detail of a figure of `number` times. */
function timesText({ p10, p50, p90, max }: Distribution, number: number): Pick<Figure, "value" | "joint" | "detail"> {
  if (number === 1) return { value: seconds(p50), joint: ", ", detail: "for the only one that was decoded" };
  const detail = `10th percentile ${seconds(p10)}, 90th ${seconds(p90)}, longest ${seconds(max)}`;
  return { value: `median ${seconds(p50)}`, joint: "; ", detail };
}

function whyNoneMeasured({ vehicles: { total, wantingNothing }, measuredFrom }: Summary): string {
  if (measuredFrom !== undefined) return ": no download begins after measure.from";
  if (wantingNothing) return ": none wants a file";
  return total > 0 ? ": none entered within the duration" : "";
}

function decodedFigure(summary: Summary): Figure {
  const { vehicles, payloads, measuredFrom, files = [] } = summary;
  const { measured, decoded, verified, wantingNothing, startedEarlier } = vehicles;
  const named = { title: "Decoded", joint: " ", meaning: `${TERMS.decoded} ${TERMS.measured}` };
  if (measured === 0) return { ...named, value: "no vehicle", detail: `was measured${whyNoneMeasured(summary)}` };
  const more: Line[] = [];
  if (measuredFrom !== undefined) {
    const others = startedEarlier ? `, which leaves out ${counted(startedEarlier, "vehicle")} that began earlier` : "";
    more.push(["", `counting downloads that begin from ${decimal(measuredFrom)} s on${others}`]);
  }
  if (wantingNothing) more.push(["", `not counting ${count(wantingNothing)} that wanted nothing`]);
  const all = files.length > 1 ? " got all that they want" : "";
  const checked = verificationText(decoded, verified, payloads);
  const detail = `measured vehicle${measured === 1 ? "" : "s"} (${percent(decoded, measured)})${all}${checked}`;
  return { ...named, value: `${count(decoded)} of ${count(measured)}`, detail, more };
}

function downloadFigures({ downloads, files = [], vehicles }: Summary): Figure[] {
  if (!downloads || files.length < 2 || vehicles.measured === 0) return [];
  const { wanted, decoded, time, hops, fromVehicles, overhead } = downloads;
  const means = time ? `; in ${seconds(time.mean)} and ${decimal(hops as number)} hops on average` : "";
  const costs = [
    ...(fromVehicles === null ? [] : [`${percent(fromVehicles, 1)} of the useful packets came from other vehicles`]),
    ...(overhead === null ? [] : [`the overhead was ${decimal(overhead)}`]),
  ];
  const share: Figure = {
    title: "Downloads",
    value: `${count(decoded)} of ${count(wanted)}`,
    joint: " ",
    detail: `(${percent(decoded, wanted)})${means}`,
    more: costs.length > 0 ? [["", costs.join(", and ")]] : [],
    meaning: `${TERMS.download} ${TERMS.packetOverhead}`,
  };
  if (!time) return [share];
  const unfinished = `of the finished downloads, not counting the ${count(wanted - decoded)} that never finished`;
  const more: Line[] = decoded < wanted ? [["", unfinished]] : [];
  return [share, { title: "Download time", ...timesText(time, decoded), more, meaning: TERMS.downloadTime }];
}

function timeFigures({ downloadTime, vehicles: { measured, decoded }, prediction, files = [] }: Summary): Figure[] {
  if (!downloadTime) return [];
  const share = percent(decoded, measured);
  const more: Line[] = [];
  if (decoded < measured)
    more.push(["", `of the ${share} that decoded, not counting the ${count(measured - decoded)} that never did`]);
  if (prediction?.downloadTime) {
    const predicted = seconds(prediction.downloadTime) + markOf(prediction, "downloadTime");
    const over = decoded < measured ? ` over that ${share}` : "";
    more.push(["  predicted", `about ${predicted} on average; measured ${seconds(downloadTime.mean)}${over}`]);
  }
  const named =
    files.length > 1
      ? { title: "Time for all", meaning: TERMS.timeForAll }
      : { title: "Download time", meaning: TERMS.downloadTime };
  return [{ ...named, ...timesText(downloadTime, decoded), more }];
}

function throughputFigures({ throughput, prediction }: Summary, onHighway: boolean): Figure[] {
  const { mean, fromInfostations, fromVehicles } = throughput;
  if (mean === null || fromInfostations === null || fromVehicles === null) return [];
  const sources = `${decimal(fromInfostations)} from infostations, ${decimal(fromVehicles)} from vehicles`;
  const more: Line[] = [];
  if (prediction) {
    const longRun = decimal(prediction.throughput) + markOf(prediction, "throughput");
    const adjusted = `${decimal(prediction.adjustedThroughput)} allowing for road ends and whole packets`;
    more.push(["  predicted", `${longRun} in the long run; ${adjusted}`]);
  }
  const detail = `a vehicle${onHighway ? " on the highway" : ""}: ${sources}`;
  return [
    { title: "Throughput", value: `${decimal(mean)} packets/s`, joint: " ", detail, more, meaning: TERMS.throughput },
  ];
}

export function fileFigures(summary: Summary, onHighway: boolean): Figure[] {
  return [
    ...downloadFigures(summary),
    decodedFigure(summary),
    ...timeFigures(summary),
    ...throughputFigures(summary, onHighway),
  ];
}
