import { bytes, count, counted, percent } from "../../src/base/numbers.js";
import type { Run } from "../../src/results/folder/read-run.js";
import type { Summary } from "../../src/results/summary.js";
import { channelRows } from "../../src/results/text/channel-text.js";
import { fileCells, groupCells } from "../../src/results/text/download-text.js";
import { figureRows } from "../../src/results/text/figure.js";
import { headline } from "../../src/results/text/headline.js";
import { lossesText } from "../../src/results/text/message-text.js";
import { metricCoverage, metricText } from "../../src/results/text/metric-text.js";
import { isAboutFiles, runFigures, runKindOf } from "../../src/results/text/run-figures.js";
import { isHighway } from "../../src/scenario/scenario.js";
import { markNotes } from "../../src/theory/marks.js";
import { table } from "./table.js";

/** Rows of the table of files. A longer one is left to inspect. */
const MOST_FILES = 8;

function bufferRows({ downloads }: Summary): string[][] {
  const { dropped = 0, expired = 0 } = downloads ?? {};
  return dropped + expired > 0
    ? [["Buffers", `dropped ${counted(dropped, "packet")}, and ${count(expired)} expired`]]
    : [];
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

export const answerRows = ({ summary, scenario }: Run): string[][] =>
  runFigures(summary, isHighway(scenario)).flatMap(figureRows);

function trafficRows({ summary, scenario }: Run): string[][] {
  const { messages, links, vehicles, control, channel } = summary;
  const copies = messages ? [["Copies", lossesText(messages)]] : [];
  if (isAboutFiles(summary)) return [...copies, ...bufferRows(summary), ...packetRows(summary, isHighway(scenario))];
  const linkRow = ["Links", `${count(links.total)} among ${counted(vehicles.total, "vehicle")}`];
  return [...copies, linkRow, ...(channel ? channelRows(channel) : []), ...controlRows(control)];
}

export function summaryText(run: Run): string[] {
  const { summary } = run;
  const rows = [...answerRows(run), ...trafficRows(run)];
  const marked = rows.some(([, text]) => text.includes("*"));
  const metrics = Object.entries(summary.metrics ?? {}).map(([name, metric]) => [`  ${name}`, metricText(metric)]);
  if (metrics.length > 0) rows.push(["Own measures", metricCoverage(summary)], ...metrics);
  return [
    headline(run),
    "",
    ...table("ll", rows),
    ...(marked ? markNotes([summary.prediction]) : []),
    ...(runKindOf(summary) === "messages"
      ? []
      : breakdown(summary, (summary.files?.length ?? 0) > MOST_FILES ? 0 : MOST_FILES)),
  ];
}
