// Which charts a run has. Each kind of run gets only those that mean something for it.
import { TERMS } from "../../../results/text/terms.js";
import type { Chart } from "../chart.js";
import { deliveryByDistance } from "./channel.js";
import { contactMap, spreadMap, spreadOverTime } from "./map.js";
import type { Scene } from "./scene.js";
import { bytesByRadio, downloadTimes, packetFates, throughputs } from "./statistics.js";
import { deliveryOverTime, timesChart } from "./times.js";

const LATENCIES = { name: "latency", title: "Latency", whole: "Messages", done: "delivered", caption: TERMS.latency };
const WAITS = {
  name: "waiting-time",
  title: "Waiting time",
  whole: "Requests",
  done: "answered",
  caption: TERMS.waitingTime,
};
const DOWNLOADS = {
  name: "downloads",
  title: "Download time",
  whole: "Downloads",
  done: "decoded",
  caption: TERMS.download,
};

/** Those that stand with the headline figures. A run with one file has its replay there. */
export function answerCharts({ data, kind }: Scene): Chart[] {
  const { messages, downloadTimes: times, summary } = data;
  return [
    ...(times && kind !== "file" ? timesChart(times, kind === "requests" ? WAITS : DOWNLOADS) : []),
    ...(summary.bytes && kind === "requests" ? [bytesByRadio(summary.bytes)] : []),
    // One message makes no curve.
    ...(messages && messages.latencies.total > 1
      ? [...deliveryOverTime(messages), ...timesChart(messages.latencies, LATENCIES)]
      : []),
  ];
}

export function statisticCharts(scene: Scene): Chart[] {
  const { channel, vehicles, links } = scene.data.summary;
  const radio = channel?.byDistance.length ? [deliveryByDistance(channel)] : [];
  if (!scene.showsProgress) return radio;
  return [
    ...downloadTimes(scene),
    ...(vehicles.measured > 0 ? [throughputs(scene)] : []),
    ...(links.total > 0 ? [packetFates(scene.data)] : []),
    ...radio,
  ];
}

/** In place of the time-space diagram, which would show one axis of a town. */
export function mapCharts(scene: Scene): Chart[] {
  const isWanted = scene.vehicles.some((vehicle) => scene.hasProgress(vehicle));
  return [contactMap(scene), ...(isWanted ? [spreadMap(scene), spreadOverTime(scene)] : [])];
}
