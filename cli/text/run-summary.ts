import { bytes, count, counted, decimal, percent } from "../../src/base/numbers.js";
import { channelRows } from "../../src/results/channel-text.js";
import { headline } from "../../src/results/headline.js";
import { metricText } from "../../src/results/metric-text.js";
import type { Run } from "../../src/results/read-run.js";
import type { Summary } from "../../src/results/summary.js";
import { isTraced } from "../../src/scenario/scenario.js";
import { markNotes, markOf } from "../../src/theory/marks.js";
import { table } from "./table.js";

function decodedText({ vehicles, payloads }: Summary): string {
  const { measured, decoded, verified, total } = vehicles;
  if (measured === 0) return `no vehicle was measured${total > 0 ? ": none entered within the duration" : ""}`;
  const hashes = decoded === 0 ? "" : `, ${verified === decoded ? "all" : count(verified)} verified by SHA-256`;
  const checked = payloads ? hashes : "; without payloads, so nothing was verified";
  return `${count(decoded)} of ${counted(measured, "measured vehicle")} (${percent(decoded, measured)})${checked}`;
}

function downloadRows({ downloadTime, vehicles, prediction }: Summary): string[][] {
  if (!downloadTime) return [];
  const { p10, p50, p90, max } = downloadTime;
  const unfinished = vehicles.measured - vehicles.decoded;
  const [median, tenth, ninetieth, longest] = [p50, p10, p90, max].map((time) => `${decimal(time, 1)} s`);
  return [
    ["Download time", `median ${median}; 10th percentile ${tenth}, 90th ${ninetieth}, longest ${longest}`],
    ...(unfinished > 0
      ? [
          [
            "",
            `of the ${percent(vehicles.decoded, vehicles.measured)} that decoded, not counting the ${count(unfinished)} that never did`,
          ],
        ]
      : []),
    ...(prediction?.downloadTime
      ? [
          [
            "  predicted",
            `about ${decimal(prediction.downloadTime, 1)} s${markOf(prediction, "downloadTime")} on average; measured ${decimal(downloadTime.mean, 1)} s${unfinished > 0 ? ` over that ${percent(vehicles.decoded, vehicles.measured)}` : ""}`,
          ],
        ]
      : []),
  ];
}

function throughputRows(
  { throughput: { mean, fromInfostations, fromVehicles } }: Summary,
  traced: boolean,
): string[][] {
  if (mean === null || fromInfostations === null || fromVehicles === null) return [];
  const sources = `${decimal(fromInfostations)} from infostations, ${decimal(fromVehicles)} from vehicles`;
  return [["Throughput", `${decimal(mean)} packets/s a vehicle${traced ? "" : " on the highway"}: ${sources}`]];
}

function predictionRows({ prediction, throughput }: Summary): string[][] {
  if (!prediction || throughput.mean === null) return [];
  const adjusted = `${decimal(prediction.adjustedThroughput)} allowing for road ends and whole packets`;
  return [
    [
      "  predicted",
      `${decimal(prediction.throughput)}${markOf(prediction, "throughput")} in the long run; ${adjusted}`,
    ],
  ];
}

function packetRows({ packets, vehicles, links, control, channel }: Summary, traced: boolean): string[][] {
  const share = (part: number): string => percent(part, packets.delivered);
  const slots = links.starvedSlots + packets.delivered + packets.lost;
  const starved = `${count(links.starvedSlots)} (${percent(links.starvedSlots, slots)} of all slots): the sender had nothing to send`;
  return [
    [
      "Packets",
      `${count(packets.delivered)} delivered to ${counted(vehicles.total, "vehicle")} over ${counted(links.total, "link")}`,
    ],
    [
      "  came from",
      `${traced ? "infostations" : `ramps ${share(packets.fromRamp)}, infostations on the highway`} ${share(packets.fromInfostations)}, vehicles ${share(packets.fromVehicles)}`,
    ],
    [
      "  and were",
      `innovative ${share(packets.innovative)}, redundant ${share(packets.redundant)}, after decoding ${share(packets.afterDecoding)}`,
    ],
    ...(packets.lost > 0
      ? [
          [
            "Lost",
            `${count(packets.lost)} more (${percent(packets.lost, packets.lost + packets.delivered)} of those sent)`,
          ],
        ]
      : []),
    ...(channel ? channelRows(channel) : [["Starved slots", links.starvedSlots === 0 ? "none" : starved]]),
    ...controlRows(control),
  ];
}

function controlRows({ messages, bytes: size, broadcasts }: Summary["control"]): string[][] {
  if (size === 0) return [];
  const total = [
    "Control",
    messages > 0 ? `${counted(messages, "message")}, ${bytes(size)}` : `${bytes(size)} of headers`,
  ];
  if (!broadcasts) return [total];
  const { sent, heard, lost } = broadcasts;
  const missed = lost > 0 ? `, and missed ${count(lost)} (${percent(lost, heard + lost)})` : "";
  return [total, ["  broadcast", `${count(sent)} of them, heard ${counted(heard, "time")}${missed}`]];
}

export function summaryText(run: Run): string[] {
  const { summary } = run;
  const rows = [
    ["Decoded", decodedText(summary)],
    ...downloadRows(summary),
    ...throughputRows(summary, isTraced(run.scenario)),
    ...predictionRows(summary),
    ...packetRows(summary, isTraced(run.scenario)),
  ];
  const marked = rows.some(([, text]) => text.includes("*"));
  const metrics = Object.entries(summary.metrics ?? {}).map(([name, metric]) => [`  ${name}`, metricText(metric)]);
  if (metrics.length > 0) rows.push(["Own measures", ""], ...metrics);
  return [headline(run), "", ...table("ll", rows), ...(marked ? markNotes([summary.prediction]) : [])];
}
