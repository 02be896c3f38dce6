import { bytes, count, counted, decimal, percent } from "../../src/base/numbers.js";
import type { Run } from "../../src/results/folder/read-run.js";
import type { Summary } from "../../src/results/summary.js";
import { channelRows } from "../../src/results/text/channel-text.js";
import { fileCells, groupCells } from "../../src/results/text/download-text.js";
import { type Figure, verificationText } from "../../src/results/text/figure.js";
import { headline } from "../../src/results/text/headline.js";
import { hasOnlyMessages, lossesText, messageFigures } from "../../src/results/text/message-text.js";
import { metricCoverage, metricText } from "../../src/results/text/metric-text.js";
import { byteFigures, hasRequests, requestFigures } from "../../src/results/text/request-text.js";
import { isHighway } from "../../src/scenario/scenario.js";
import { markNotes, markOf } from "../../src/theory/marks.js";
import { table } from "./table.js";

/** Rows of the table of files. A longer one is left to inspect. */
const MOST_FILES = 8;

function decodedText({ vehicles, payloads, measuredFrom, files = [] }: Summary): string {
  const { measured, decoded, verified, total, wantingNothing } = vehicles;
  if (measured === 0 && measuredFrom !== undefined)
    return "no vehicle was measured: no download begins after measure.from";
  if (measured === 0 && wantingNothing) return "no vehicle was measured: none wants a file";
  if (measured === 0) return `no vehicle was measured${total > 0 ? ": none entered within the duration" : ""}`;
  const checked = verificationText(decoded, verified, payloads);
  return `${count(decoded)} of ${counted(measured, "measured vehicle")} (${percent(decoded, measured)})${files.length > 1 ? " got all that they want" : ""}${checked}`;
}

function measuredFromRows({ measuredFrom, vehicles: { measured, startedEarlier } }: Summary): string[][] {
  if (measuredFrom === undefined || measured === 0) return [];
  const others = startedEarlier ? `, which leaves out ${counted(startedEarlier, "vehicle")} that began earlier` : "";
  return [["", `counting downloads that begin from ${decimal(measuredFrom)} s on${others}`]];
}

function mixedRows({ downloads, files = [], vehicles: { wantingNothing, measured } }: Summary): string[][] {
  if (!downloads || measured === 0) return [];
  const { wanted, decoded, time, hops, fromVehicles, overhead, dropped, expired } = downloads;
  const means = time && `; in ${decimal(time.mean, 1)} s and ${decimal(hops as number)} hops on average`;
  const costs = [
    ...(fromVehicles === null ? [] : [`${percent(fromVehicles, 1)} of the rank came from vehicles`]),
    ...(overhead === null ? [] : [`the overhead was ${decimal(overhead)}`]),
  ];
  return [
    ...(wantingNothing ? [["", `not counting ${count(wantingNothing)} that wanted nothing`]] : []),
    ...(files.length > 1
      ? [
          ["Downloads", `${count(decoded)} of ${count(wanted)} (${percent(decoded, wanted)})${means ?? ""}`],
          ["", costs.join(", and ")],
        ]
      : []),
    ...(dropped + expired > 0
      ? [["Buffers", `dropped ${counted(dropped, "packet")}, and ${count(expired)} expired`]]
      : []),
  ].filter(([, text]) => text !== "");
}

function downloadRows({ downloadTime, vehicles, prediction, files = [] }: Summary): string[][] {
  if (!downloadTime) return [];
  const { p10, p50, p90, max } = downloadTime;
  const unfinished = vehicles.measured - vehicles.decoded;
  const [median, tenth, ninetieth, longest] = [p50, p10, p90, max].map((time) => `${decimal(time, 1)} s`);
  return [
    [
      files.length > 1 ? "Time for all" : "Download time",
      `median ${median}; 10th percentile ${tenth}, 90th ${ninetieth}, longest ${longest}`,
    ],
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
  onHighway: boolean,
): string[][] {
  if (mean === null || fromInfostations === null || fromVehicles === null) return [];
  const sources = `${decimal(fromInfostations)} from infostations, ${decimal(fromVehicles)} from vehicles`;
  return [["Throughput", `${decimal(mean)} packets/s a vehicle${onHighway ? " on the highway" : ""}: ${sources}`]];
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

function packetRows({ packets, vehicles, links, control, channel }: Summary, onHighway: boolean): string[][] {
  const share = (part: number): string => percent(part, packets.delivered);
  const slots = links.starvedSlots + packets.delivered + packets.lost;
  const starved = `${count(links.starvedSlots)} (${percent(links.starvedSlots, slots)} of all slots): the sender had nothing to send`;
  return [
    [
      "Packets",
      `${count(packets.delivered)} delivered to ${counted(vehicles.total, "vehicle")} over ${counted(links.total, "link")}${vehicles.measured < vehicles.total ? ", measured or not" : ""}`,
    ],
    [
      "  came from",
      `${onHighway ? `ramps ${share(packets.fromRamp)}, infostations on the highway` : "infostations"} ${share(packets.fromInfostations)}, vehicles ${share(packets.fromVehicles)}${packets.fromCellular === undefined ? "" : `, cellular ${share(packets.fromCellular)}`}`,
    ],
    [
      "  and were",
      `innovative ${share(packets.innovative)}, redundant ${share(packets.redundant)}, after decoding ${share(packets.afterDecoding)}${packets.unwanted ? `, only to pass on ${share(packets.unwanted)}` : ""}`,
    ],
    ...(packets.lost > 0
      ? [
          [
            "Lost",
            `${count(packets.lost)} more (${percent(packets.lost, packets.lost + packets.delivered)} of those sent)`,
          ],
        ]
      : []),
    ...(packets.unsent
      ? [
          [
            "Never sent",
            `${count(packets.unsent)} more were still queued as their link closed, and are not among the lost`,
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
    messages > 0
      ? `${counted(messages, "message")}, ${bytes(size)}`
      : `${bytes(size)} of headers or unfinished messages`,
  ];
  if (!broadcasts) return [total];
  const { sent, heard, lost } = broadcasts;
  const missed = lost > 0 ? `, and missed ${count(lost)} (${percent(lost, heard + lost)})` : "";
  return [total, ["  broadcast", `${count(sent)} of them, heard ${counted(heard, "time")}${missed}`]];
}

/** The tables by group, and of the first `mostFiles`, where the run has them. */
export function breakdown(summary: Summary, mostFiles: number): string[] {
  const groups = groupCells(summary);
  const files = fileCells(summary, mostFiles);
  return [
    ...(groups.length > 1 ? ["", ...table("ll".padEnd(groups[0].length, "r"), groups)] : []),
    ...(files.length > 1 ? ["", ...table("l".padEnd(files[0].length, "r"), files)] : []),
  ];
}

export const figureRow = ({ title, value, detail }: Figure): string[] => [title, `${value}: ${detail}`];

function messageRows(summary: Summary): string[][] {
  const { messages } = summary;
  const figures = messageFigures(summary).map(figureRow);
  return messages ? [...figures, ["Copies", lossesText(messages)]] : [];
}

function fileRows({ summary, scenario }: Run): string[][] {
  const { links, vehicles, control } = summary;
  const ofRequests = [...requestFigures(summary), ...byteFigures(summary)].map(figureRow);
  if (hasOnlyMessages(summary) || hasRequests(summary)) {
    const linkRow = ["Links", `${count(links.total)} among ${counted(vehicles.total, "vehicle")}`];
    return [...ofRequests, linkRow, ...(summary.channel ? channelRows(summary.channel) : []), ...controlRows(control)];
  }
  return [
    ["Decoded", decodedText(summary)],
    ...measuredFromRows(summary),
    ...mixedRows(summary),
    ...downloadRows(summary),
    ...ofRequests,
    ...throughputRows(summary, isHighway(scenario)),
    ...predictionRows(summary),
    ...packetRows(summary, isHighway(scenario)),
  ];
}

export function summaryText(run: Run): string[] {
  const { summary } = run;
  const rows = [...messageRows(summary), ...fileRows(run)];
  const marked = rows.some(([, text]) => text.includes("*"));
  const metrics = Object.entries(summary.metrics ?? {}).map(([name, metric]) => [`  ${name}`, metricText(metric)]);
  if (metrics.length > 0) rows.push(["Own measures", metricCoverage(summary)], ...metrics);
  return [
    headline(run),
    "",
    ...table("ll", rows),
    ...(marked ? markNotes([summary.prediction]) : []),
    ...(hasOnlyMessages(summary) ? [] : breakdown(summary, (summary.files?.length ?? 0) > MOST_FILES ? 0 : MOST_FILES)),
  ];
}
