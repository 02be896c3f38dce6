import { existsSync } from "node:fs";
import { InputError } from "../src/base/errors.js";
import { counted } from "../src/base/numbers.js";
import { quoted } from "../src/base/shell-word.js";
import { suggestion } from "../src/base/suggestion.js";
import { latestRun } from "../src/results/folder/folders.js";
import { type Run, readRun } from "../src/results/folder/read-run.js";
import { messageHistory } from "../src/results/history/message-history.js";
import { nodeHistory } from "../src/results/history/node-history.js";
import { packetJourney } from "../src/results/history/packet-journey.js";
import { isLate } from "../src/results/history/why-late.js";
import type { DownloadRow, MessageRow, VehicleRow } from "../src/results/rows.js";
import { caveat, headline } from "../src/results/text/headline.js";
import { hasRequests } from "../src/results/text/request-text.js";
import { runKindOf } from "../src/results/text/run-figures.js";
import { listsDownloads } from "../src/scenario/scenario.js";
import { JSON_FLAG, RUN, runFolder, valued, wholeNumber } from "./terminal/flags.js";
import { PROGRAM, print, printJson } from "./terminal/terminal.js";
import type { Command } from "./terminal/usage.js";
import { messageTable, messageText } from "./text/message-tables.js";
import { journeyText } from "./text/packet-tree.js";
import { answerRows, breakdown } from "./text/run-summary.js";
import { table } from "./text/table.js";
import { timelineText } from "./text/timeline.js";
import { downloadTable, vehicleTable } from "./text/vehicle-table.js";

interface Args {
  run?: string;
  node?: string;
  packet?: string;
  message?: string;
  file?: string;
  group?: string;
  all?: boolean;
  json?: boolean;
}

/** A lone word that is no folder is a node of the latest run. */
function target({ run, node }: Args): { folder: string; node?: string } {
  const isNode = run !== undefined && node === undefined && run !== "latest" && !/[/\\]/.test(run) && !existsSync(run);
  const latest = isNode ? latestRun() : undefined;
  return latest === undefined ? { folder: runFolder(run), node } : { folder: latest, node: run };
}

/** Rows of the table of files, without --all. */
const MOST_FILES = 20;

/** The vehicles of the group, and their downloads of the file, as far as either is named. */
function selection(run: Run, { file, group }: Args): { vehicles: VehicleRow[]; downloads?: DownloadRow[] } {
  const { files, groups = {} } = run.summary;
  for (const [kind, name, known] of [
    ["file", file, files?.map(({ id }) => id) ?? []],
    ["group", group, Object.keys(groups)],
  ] as const) {
    if (name === undefined || known.includes(name)) continue;
    const advice =
      known.length > 0
        ? suggestion(name, known)
        : `Its scenario has no ${kind === "file" ? "content.files" : "groups"}`;
    throw new InputError(`${run.folder}: has no ${kind} "${name}". ${advice}`);
  }
  const vehicles = run.vehicles().filter((row) => group === undefined || row.group === group);
  const ids = new Set(vehicles.map(({ id }) => id));
  const downloads = run.downloads().filter((row) => ids.has(row.vehicle) && (file ?? row.file) === row.file);
  return { vehicles, ...(listsDownloads(run.scenario) && { downloads }) };
}

/** The table of vehicles is the answer of a run with one file, so that needs no figures under it. */
function figureLines(run: Run): string[] {
  const isPlain = runKindOf(run.summary) === "file" && !run.summary.bytes && !run.summary.downloads?.withDeadline;
  return isPlain ? [] : ["", ...table("ll", answerRows(run))];
}

function vehiclesText(run: Run, vehicles: readonly VehicleRow[], all: boolean): string[] {
  const shown = vehicles.filter(({ measured }) => measured || all);
  const hidden = vehicles.length - shown.length;
  const {
    files = [],
    vehicles: { wantingNothing },
  } = run.summary;
  const others = `from before and after the measured time${wantingNothing ? ", or that want nothing" : ""}`;
  return [
    ...vehicleTable(shown, run.summary.content.blocks),
    ...figureLines(run),
    ...breakdown(run.summary, all ? Infinity : MOST_FILES),
    "",
    ...(hidden > 0 ? [`--all adds ${counted(hidden, "vehicle")} ${others}.`] : []),
    ...(files.length > MOST_FILES && !all ? [`--all adds ${counted(files.length - MOST_FILES, "file")}.`] : []),
    ...(files.length > 1
      ? [`One file's downloads: ${PROGRAM} inspect ${quoted(run.folder)} --file ${quoted(files[0].id)}`]
      : []),
    ...(shown.length > 0
      ? [`One vehicle's decode log: ${PROGRAM} inspect ${quoted(run.folder)} ${quoted(shown[0].id)}`]
      : []),
  ];
}

/** Rows of the table of messages or of requests, without --all. */
const MOST_MESSAGES = 40;

function requestsText(run: Run, rows: readonly DownloadRow[], all: boolean): string[] {
  const measured = rows.filter((row) => row.measured);
  const shown = all ? rows : measured.slice(0, MOST_MESSAGES);
  const late = measured.find(isLate);
  const example = late ?? shown[0];
  const title = late ? "Why a vehicle's requests were late" : "One vehicle's requests";
  return [
    ...downloadTable(shown, "vehicle", "file"),
    ...figureLines(run),
    "",
    ...(shown.length < rows.length ? [`--all adds ${counted(rows.length - shown.length, "request")}.`] : []),
    ...(example ? [`${title}: ${PROGRAM} inspect ${quoted(run.folder)} ${quoted(example.vehicle)}`] : []),
  ];
}

function messagesText(run: Run, messages: readonly MessageRow[], all: boolean): string[] {
  const measured = messages.filter((message) => message.measured);
  const shown = all ? messages : measured.slice(0, MOST_MESSAGES);
  const hidden = messages.length - shown.length;
  const undelivered = measured.find(({ deliveredAt }) => deliveredAt === null);
  const example = undelivered ?? shown[0];
  const title = undelivered ? "Why a message was not delivered" : "One message's copies";
  return [
    ...messageTable(shown),
    ...figureLines(run),
    "",
    ...(hidden > 0 ? [`--all adds ${counted(hidden, "message")}.`] : []),
    ...(example ? [`${title}: ${PROGRAM} inspect ${quoted(run.folder)} --message ${quoted(example.id)}`] : []),
  ];
}

async function inspect(args: Args): Promise<void> {
  const { folder, node } = target(args);
  const run = readRun(folder);
  const show = (data: unknown, text: () => string[]): void =>
    args.json ? printJson(data) : print([`${folder}: ${headline(run)}`, ...caveat(run.summary), "", ...text()]);

  if ((args.file ?? args.group) !== undefined && (node ?? args.packet) !== undefined)
    throw new InputError("--file and --group choose among all vehicles, so they cannot go with a node or --packet");
  if (args.message !== undefined && (node ?? args.packet ?? args.file ?? args.group) !== undefined)
    throw new InputError("--message follows one message, so it cannot go with a node, --packet, --file or --group");
  if (args.message !== undefined) {
    const history = messageHistory(run, args.message);
    show(history, () => messageText(history));
  } else if (args.packet !== undefined) {
    const journey = await packetJourney(
      run,
      wholeNumber("packet", args.packet, ", the id in a packet's log entry"),
      node,
    );
    show(journey, () => journeyText(journey));
  } else if (node !== undefined) {
    const history = await nodeHistory(run, node);
    show(history, () => timelineText(run, history));
  } else {
    const chosen = selection(run, args);
    const { all = false } = args;
    const messages = run.summary.messages && run.messages();
    const listsMessages = runKindOf(run.summary) === "messages" && (args.group ?? args.file) === undefined;
    const { vehicles, downloads = [] } = chosen;
    show({ folder, summary: run.summary, ...chosen, ...(messages && { messages }) }, () => {
      if (listsMessages) return messagesText(run, messages ?? [], all);
      if (args.file !== undefined)
        return downloadTable(
          downloads.filter(({ measured }) => measured || all),
          "vehicle",
        );
      return hasRequests(run.summary) ? requestsText(run, downloads, all) : vehiclesText(run, vehicles, all);
    });
  }
}

export const inspectCommand: Command = {
  syntax: "inspect [run] [node]",
  summary: "Show a run's vehicles, one node's decode log, or the way of a message or a packet",
  positionals: {
    run: RUN,
    node: { type: "string", describe: "A vehicle, an infostation or the server" },
  },
  options: {
    packet: valued("Follow the packet with this id, in a run made with --log packets"),
    message: valued("Show the path of this message, and what became of its copies"),
    file: valued("List the downloads of this file"),
    group: valued("List only the vehicles of this group"),
    all: { type: "boolean", describe: "List the vehicles that were not measured too, and every file" },
    ...JSON_FLAG,
  },
  examples: [
    ["inspect", "The latest run's vehicles"],
    ["inspect car-7", "What happened to one of them"],
    ["inspect --message M7", "The path of a message, or why it was not delivered"],
    ["inspect runs/001-highway --packet 0", "Where infostation-0's first packet went"],
  ],
  run: inspect,
};
