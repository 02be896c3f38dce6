import { stringify } from "yaml";
import { count, counted } from "../base/numbers.js";
import { recordsIn } from "../inputs/kept-inputs.js";
import type { TraceRecord } from "../mobility/mobility.js";
import {
  buildingsOf,
  infostationsOf,
  type Run,
  readLog,
  roadsOf,
  storedScenarioOf,
  traceOf,
  tracksOf,
} from "../results/folder/read-run.js";
import type { LogEntry } from "../results/log-entry.js";
import type { VehicleRow } from "../results/rows.js";
import { caveat, headline } from "../results/text/headline.js";
import { isCallers, isHighway } from "../scenario/scenario.js";
import { withoutFolders } from "../system/paths.js";
import { expectationBeside, predictFor, withContentSize } from "../theory/predict.js";
import type { LinkRecord, Move, ReportedVehicle, RunData } from "./data.js";
import { DownloadData } from "./download-data.js";
import { messageData } from "./message-data.js";
import { drawnBuildings, drawnRoads } from "./roads.js";

/** What a page can hold and still open at once. */
const MOST = { vehicles: 10_000, links: 80_000, moves: 100_000, notes: 50_000, inputs: 10 };

/** To a millisecond, unless that would change the two decimals that the page and `inspect` show. */
function rounded(time: number): number {
  const short = Math.round(1000 * time) / 1000;
  return short.toFixed(2) === time.toFixed(2) ? short : time;
}

/** The log has the rank at the end of each link, and it rises only while a link is open. */
function tenthsOf(log: readonly LogEntry[], blocks: number, decodedAt: number | null): number[] {
  const tenths: number[] = [];
  if (blocks === 0) return tenths;
  let open = 0;
  let since = 0;
  let rank = 0;
  for (const entry of log) {
    if (entry.event === "link-up" && open++ === 0) since = entry.t;
    if (entry.event === "link-down") open--;
    if (entry.event !== "link-down" && !(entry.event === "decoded" && entry.t === decodedAt)) continue;
    const reached = entry.event === "decoded" ? blocks : entry.rank;
    while (tenths.length < 10 && 10 * reached >= (tenths.length + 1) * blocks) {
      const share = (((tenths.length + 1) * blocks) / 10 - rank) / (reached - rank);
      tenths.push(rounded(since + share * (entry.t - since)));
    }
    since = entry.t;
    rank = reached;
  }
  return tenths;
}

function linksOf(log: readonly LogEntry[], indexOf: (id: string) => number): LinkRecord[] {
  const opened = new Map<string, number>();
  return log.flatMap((entry): LinkRecord[] => {
    if (entry.event === "link-up") opened.set(entry.peer, entry.t);
    if (entry.event !== "link-down") return [];
    const { t, peer, received, innovative, sent, starved, lost, rank } = entry;
    return [
      [indexOf(peer), rounded(opened.get(peer) ?? t), rounded(t), received, innovative, sent, starved, lost, rank],
    ];
  });
}

function notesOf(log: readonly LogEntry[]): [number, string][] {
  return log.flatMap((entry): [number, string][] =>
    entry.event === "log"
      ? [[entry.t, `${entry.name} ${JSON.stringify(entry.details) ?? ""}`.trim().slice(0, 200)]]
      : [],
  );
}

/** The moves of each node that is drawn. Beyond the limit, every few that follow on each other are joined. */
function movesOf(run: Run, drawn: ReadonlyMap<string, unknown>, notices: string[]): Map<string, Move[]> {
  const rows = tracksOf(run).filter(({ id }) => drawn.has(id));
  const stride = Math.ceil(rows.length / MOST.moves);
  if (stride > 1) notices.push(`The map is thinned: it cuts the corners of every ${stride} straight moves.`);
  const moves = new Map<string, Move[]>();
  const seen = new Map<string, number>();
  for (const { id, start, end, x0, y0, x1, y1 } of rows) {
    const own = moves.get(id) ?? [];
    const last = own.at(-1);
    const number = seen.get(id) ?? 0;
    if (number % stride > 0 && last?.[1] === rounded(start)) {
      last[1] = rounded(end);
      last[4] = x1;
      last[5] = y1;
    } else own.push([rounded(start), rounded(end), x0, y0, x1, y1]);
    moves.set(id, own);
    seen.set(id, number + 1);
  }
  return moves;
}

function placeOf(run: Run, trace: TraceRecord | undefined, notices: string[]): RunData["place"] {
  if (!trace) return { kind: "highway", length: run.scenario.road.length };
  if (!trace.extent) return { kind: "contacts" };
  if (!trace.map && !trace.groups) return { kind: "map" };
  const { field = null, credit = null } = trace.map ?? {};
  return {
    kind: "map",
    ground: {
      roads: drawnRoads(roadsOf(run), notices),
      buildings: drawnBuildings(buildingsOf(run), notices),
      field,
      credit,
    },
  };
}

function theoryOf({ scenario, summary }: Run): RunData["theory"] {
  const classes = summary.prediction
    ? (predictFor(withContentSize(scenario, summary.content.size))?.classes ?? [])
    : [];
  return classes.map(({ velocity, throughput }) => ({ velocity, throughput }));
}

function chosenVehicles(all: readonly VehicleRow[], notices: string[]): readonly VehicleRow[] {
  const stride = Math.ceil(all.length / MOST.vehicles);
  if (stride <= 1) return all;
  notices.push(`The drawings are thinned to one vehicle in ${stride}, of ${count(all.length)}. The totals are of all.`);
  return all.filter((_, index) => index % stride === 0);
}

function needsOf({ folder, scenario }: Run): string[] {
  const inputs = recordsIn(folder).map(({ name, kept }) => (kept ? name : `${name} (too large to have been copied)`));
  const more = inputs.length > MOST.inputs ? `, and ${counted(inputs.length - MOST.inputs, "further file")}` : "";
  const named = inputs.slice(0, MOST.inputs).join(", ") + more;
  return [
    ...(isCallers(scenario.protocol) ? ["The protocol was classes in Python. Give the same ones again."] : []),
    ...(inputs.length > 0
      ? [
          `Run it in the run's folder, which holds its inputs. Elsewhere, put these files under the same paths beside scenario.yaml: ${named}.`,
        ]
      : []),
  ];
}

export async function runData(run: Run): Promise<RunData> {
  const { scenario, summary, execution } = run;
  const trace = traceOf(run);
  const notices = [
    ...caveat(summary),
    ...(trace?.warnings ?? []).map((warning) => `${trace?.groups ? "" : "The trace: "}${warning}.`),
  ];
  const rows = chosenVehicles(run.vehicles(), notices);
  const stations = infostationsOf(run);
  const indices = new Map([...stations, ...rows.map(({ id }) => id)].map((id, index) => [id, index]));
  const indexOf = (id: string): number => indices.get(id) ?? indices.set(id, indices.size).size - 1;
  const moves = trace ? movesOf(run, indices, notices) : undefined;

  const stride = Math.ceil((2 * summary.links.total * rows.length) / summary.vehicles.total / MOST.links) || 1;
  if (stride > 1)
    notices.push(`Links and decode logs are thinned to one vehicle in ${stride}. twohop inspect shows any other.`);
  const mostNotes = Math.ceil((MOST.notes * stride) / rows.length);
  const vehicles: ReportedVehicle[] = [];
  const downloads = new DownloadData(run, rows, notices);
  for (const [index, { id, ...row }] of rows.entries()) {
    const log: LogEntry[] = [];
    for await (const entry of readLog(run.folder, id, (line) => !line.includes(',"event":"packet","id"')))
      log.push(entry);
    const notes = notesOf(log);
    if (notes.length > mostNotes)
      notes.splice(mostNotes, Infinity, [notes[mostNotes][0], "(later entries are left out)"]);
    const detail = index % stride === 0 ? { links: linksOf(log, indexOf), notes } : {};
    const { blocks = summary.content.blocks } = row;
    const start = Math.min(row.enter, log[0]?.t ?? Infinity);
    vehicles.push({
      ...row,
      start,
      tenths: tenthsOf(log, blocks, row.decodedAt),
      moves: moves?.get(id),
      downloads: await downloads.add({ id, ...row }, log),
      ...detail,
    });
  }

  const flags = `${summary.payloads ? "" : " --no-payload"}${execution.log === "packets" ? " --log packets" : ""}`;
  const highway = isHighway(scenario) ? scenario.road : undefined;
  const place = placeOf(run, trace, notices);
  const messages = messageData(run, indexOf, notices);
  return {
    kind: "run",
    title: headline(run),
    notices: notices.map(withoutFolders),
    command: isCallers(scenario.protocol) ? 'twohop.emulate("scenario.yaml", ...)' : `twohop run scenario.yaml${flags}`,
    needs: needsOf(run),
    scenario: withoutFolders(stringify(storedScenarioOf(run), { lineWidth: 0 })),
    summary: {
      ...summary,
      error: summary.error && withoutFolders(summary.error),
      prediction: expectationBeside(scenario, summary.prediction, summary.content.size),
    },
    names: [...indices.keys()],
    place,
    range: scenario.radio.range,
    ranges: scenario.road.infostationRanges,
    ...downloads.totals,
    messages,
    infostations:
      highway?.infostations.map((x): Move[] => [[0, 0, x, 0, x, 0]]) ?? stations.map((id) => moves?.get(id) ?? []),
    vehicles,
    theory: theoryOf(run),
  };
}
