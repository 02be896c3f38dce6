import { existsSync } from "node:fs";
import { counted } from "../src/base/numbers.js";
import { quoted } from "../src/base/shell-word.js";
import { latestRun } from "../src/results/folders.js";
import { caveat, headline } from "../src/results/headline.js";
import { nodeHistory } from "../src/results/node-history.js";
import { packetJourney } from "../src/results/packet-journey.js";
import { type Run, readRun } from "../src/results/read-run.js";
import { JSON_FLAG, RUN, runFolder, valued, wholeNumber } from "./flags.js";
import { PROGRAM, print, printJson } from "./terminal.js";
import { journeyText } from "./text/packet-tree.js";
import { timelineText } from "./text/timeline.js";
import { vehicleTable } from "./text/vehicle-table.js";
import type { Command } from "./usage.js";

interface Args {
  run?: string;
  node?: string;
  packet?: string;
  all?: boolean;
  json?: boolean;
}

/** A lone word that is no folder is a node of the latest run. */
function target({ run, node }: Args): { folder: string; node?: string } {
  const isNode = run !== undefined && node === undefined && run !== "latest" && !/[/\\]/.test(run) && !existsSync(run);
  const latest = isNode ? latestRun() : undefined;
  return latest === undefined ? { folder: runFolder(run), node } : { folder: latest, node: run };
}

function vehiclesText(run: Run, all: boolean): string[] {
  const vehicles = run.vehicles();
  const shown = vehicles.filter(({ measured }) => measured || all);
  const hidden = vehicles.length - shown.length;
  return [
    ...vehicleTable(shown, run.summary.content.blocks),
    "",
    ...(hidden > 0 ? [`--all adds ${counted(hidden, "vehicle")} from before and after the measured time.`] : []),
    ...(shown.length > 0
      ? [`One vehicle's decode log: ${PROGRAM} inspect ${quoted(run.folder)} ${quoted(shown[0].id)}`]
      : []),
  ];
}

async function inspect(args: Args): Promise<void> {
  const { folder, node } = target(args);
  const run = readRun(folder);
  const show = (data: unknown, text: () => string[]): void =>
    args.json ? printJson(data) : print([`${folder}: ${headline(run)}`, ...caveat(run.summary), "", ...text()]);

  if (args.packet !== undefined) {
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
    show({ folder, summary: run.summary, vehicles: run.vehicles() }, () => vehiclesText(run, args.all ?? false));
  }
}

export const inspectCommand: Command = {
  syntax: "inspect [run] [node]",
  summary: "Show a run's vehicles, one node's decode log, or one packet's journey",
  positionals: {
    run: RUN,
    node: { type: "string", describe: "A vehicle or an infostation" },
  },
  options: {
    packet: valued("Follow the packet with this id, in a run made with --log packets"),
    all: { type: "boolean", describe: "List the vehicles that were not measured too" },
    ...JSON_FLAG,
  },
  examples: [
    ["inspect", "The latest run's vehicles"],
    ["inspect car-7", "What happened to one of them"],
    ["inspect runs/001-highway --packet 0", "Where infostation-0's first packet went"],
  ],
  run: inspect,
};
