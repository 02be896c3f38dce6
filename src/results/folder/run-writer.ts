import { randomBytes } from "node:crypto";
import { appendFileSync, mkdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { stringify } from "yaml";
import { causeOf, InputError, RunError, systemCode } from "../../base/errors.js";
import { decimal } from "../../base/numbers.js";
import type { Building } from "../../map/buildings/building.js";
import type { Point } from "../../map/geometry/plane.js";
import type { TownMap } from "../../map/town-map.js";
import type { Leg, NodePlan, TraceRecord } from "../../mobility/mobility.js";
import { isMixed, listsDownloads, type Scenario } from "../../scenario/scenario.js";
import { installedPath } from "../../system/installation.js";
import { jsonText } from "../../system/json-text.js";
import { captureHead, captureShift } from "../../wire/pcapng.js";
import {
  COPY_COLUMNS,
  type Columns,
  type ContactRow,
  type CopyRow,
  contactColumns,
  DOWNLOAD_COLUMNS,
  type DownloadRow,
  MESSAGE_COLUMNS,
  type MessageRow,
  metricColumns,
  TRACK_COLUMNS,
  type TrackRow,
  type VehicleRow,
  vehicleColumns,
} from "../rows.js";
import type { Execution, Summary } from "../summary.js";
import { csvLines, csvRows } from "./csv.js";
import { BUILDINGS, CAPTURES, DISSECTOR, FileNames, REPORTS, ROADS } from "./file-names.js";
import { occupied } from "./folders.js";
import { LogBatch } from "./log-batch.js";
import { writeWhole } from "./stored-file.js";
import { TrackThinner } from "./track-thinner.js";

const PREAMBLE =
  "# Every default is filled in, in metres, seconds, bytes and bits a second. Running this file repeats the run.\n";

/**
 * Results are written this often, or sooner if this many bytes of log have gathered. Both grow with the number
 * of nodes on the road, since opening a file costs far more than adding a line to it.
 */
const FLUSH_MS = { least: 1000, aNode: 5 };
const MOST_LOGGED = { least: 2 ** 22, aNode: 2 ** 13 };
/** A long table is written whenever it has gathered this many rows. */
const MOST_ROWS = 2048;

/** This file takes up room until the run ends, so that the summary can be written even if the disk has filled up. */
const RESERVE = { name: "summary.reserve", bytes: 2 ** 16 };

const NO_METRICS = {};

const wktList = (points: readonly Point[]): string =>
  `(${points.map(([x, y]) => `${decimal(x)} ${decimal(y)}`).join(", ")})`;

/** Fills a run folder as results come in. summary.json is written last, so a folder that has one is whole. */
export class RunWriter {
  readonly folder: string;
  readonly #names = new FileNames();
  readonly #fileNames = new FileNames();
  readonly #captured: readonly string[];
  readonly #columns: Columns<VehicleRow>;
  readonly #downloads: DownloadRow[] = [];
  #logs = new LogBatch();
  #flushedAt = 0;
  /** Why a table could not be written. */
  #failure: unknown;
  /** Nodes that have appeared, and have no row yet. */
  #present = 0;
  readonly #vehicles: VehicleRow[] = [];
  /** Each vehicle's measures, in the order of the rows. Their columns are known only at the end. */
  readonly #metrics: Record<string, number>[] = [];
  readonly #contactColumns: Columns<ContactRow>;
  readonly #contacts: ContactRow[] = [];
  readonly #messages: MessageRow[] = [];
  readonly #copies: CopyRow[] = [];
  readonly #tracks: TrackRow[] = [];
  readonly #thinner: TrackThinner | undefined;

  constructor(
    folder: string,
    scenario: Scenario,
    trace: TraceRecord | undefined,
    captured: readonly string[] = [],
    files: readonly { id: string; isMessage: boolean }[] = [],
  ) {
    this.folder = folder;
    this.#captured = captured;
    this.#columns = vehicleColumns(isMixed(scenario), scenario.cellular !== undefined);
    this.#contactColumns = contactColumns(Object.keys(scenario.radios ?? {}).length > 0);
    for (const { id } of files) this.#fileNames.of(id);
    try {
      // The file must not exist yet, in case another run has taken the same empty folder.
      writeFileSync(join(folder, "scenario.yaml"), PREAMBLE + stringify(scenario, { lineWidth: 0 }), { flag: "wx" });
      mkdirSync(join(folder, "nodes"));
    } catch (error) {
      if (systemCode(error) === "EEXIST") throw occupied(folder);
      if (systemCode(error) === "ENOSPC") throw new RunError(`cannot write ${folder}: ${causeOf(error)}`);
      throw new InputError(`${folder}: cannot write to this folder: ${causeOf(error)}`);
    }
    this.#write(RESERVE.name, (path) => writeFileSync(path, randomBytes(RESERVE.bytes)));
    this.#append("vehicles.csv", csvLines([Object.keys(this.#columns)]));
    if (listsDownloads(scenario)) this.#append("downloads.csv", csvLines([Object.keys(DOWNLOAD_COLUMNS)]));
    this.#append("contacts.csv", csvLines([Object.keys(this.#contactColumns)]));
    if (files.some(({ isMessage }) => isMessage)) {
      this.#append("messages.csv", csvLines([Object.keys(MESSAGE_COLUMNS)]));
      this.#append("copies.csv", csvLines([Object.keys(COPY_COLUMNS)]));
    }
    if (captured.length > 0) {
      this.#write(CAPTURES, (path) => mkdirSync(path));
      this.#append(join(CAPTURES, DISSECTOR), readFileSync(installedPath("wireshark", DISSECTOR)));
    }
    if (!trace) return;
    this.#append("trace.json", jsonText(trace));
    this.#append("tracks.csv", csvLines([Object.keys(TRACK_COLUMNS)]));
    this.#thinner = new TrackThinner((row) => this.#addRow(this.#tracks, row));
  }

  map(map: TownMap): void {
    const roads = map.lines().map((line) => `LINESTRING ${wktList(line)}\n`);
    const ringsOf = ({ rings }: Building): string => rings.map((ring) => wktList([...ring, ring[0]])).join(", ");
    const buildings = map.obstacles?.buildings.map((building) => `POLYGON (${ringsOf(building)})\n`) ?? [];
    if (roads.length > 0) this.#append(ROADS, roads.join(""));
    if (buildings.length > 0) this.#append(BUILDINGS, buildings.join(""));
  }

  /** Has `copy` put the run's inputs into the folder. */
  keep(copy: (folder: string) => void): void {
    this.#write("inputs", () => copy(this.folder));
  }

  /** Call in the order in which nodes appear, so that their file names do not depend on which host is faster. */
  node(plan: NodePlan): void {
    this.#names.of(plan.id);
    this.#present++;
    this.#thinner?.node(plan);
    if (this.#captured.includes(plan.id)) this.capture(plan.id, captureHead(plan.id, captureShift(plan.start)));
  }

  capture(id: string, bytes: Uint8Array): void {
    this.#append(join(CAPTURES, `${this.#names.of(id)}.pcapng`), bytes);
  }

  leg(leg: Leg): void {
    this.#thinner?.add(leg);
  }

  log(id: string, lines: string): void {
    this.#logs.add(id, lines);
    if (this.#logs.size > this.#scaled(MOST_LOGGED)) this.#flush();
  }

  /** Where files have names, each vehicle has a folder. */
  file(id: string, bytes: Uint8Array, file?: string): void {
    const name = join("files", this.#names.of(id), file === undefined ? "" : this.#fileNames.of(file));
    this.#write(dirname(name), (path) => mkdirSync(path, { recursive: true }));
    this.#write(name, (path) => writeFileSync(path, bytes));
  }

  report(file: string, text: string): void {
    this.#write(REPORTS, (path) => mkdirSync(path, { recursive: true }));
    this.#append(join(REPORTS, file), text);
  }

  vehicle(row: VehicleRow): void {
    this.#vehicles.push(row);
    const own = Object.entries(row).filter(([column]) => column.startsWith("metric."));
    this.#metrics.push(own.length > 0 ? Object.fromEntries(own) : NO_METRICS);
    this.#present--;
  }

  download(row: DownloadRow): void {
    this.#addRow(this.#downloads, row);
  }

  message(row: MessageRow): void {
    this.#messages.push(row);
  }

  copy(row: CopyRow): void {
    this.#addRow(this.#copies, row);
  }

  contact(row: ContactRow): void {
    this.#addRow(this.#contacts, row);
  }

  /** Rows also come while a run is being summed up, when it can no longer fail. So an error waits for the next flush. */
  #addRow<Row>(rows: Row[], row: Row): void {
    if (this.#failure || rows.push(row) < MOST_ROWS) return;
    try {
      this.#flushTables();
    } catch (error) {
      this.#failure = error;
    }
  }

  /** Writes out what has gathered, unless that was done a moment ago. */
  pause(): void {
    if (this.#failure || performance.now() - this.#flushedAt > this.#scaled(FLUSH_MS)) this.#flush();
  }

  #scaled({ least, aNode }: { least: number; aNode: number }): number {
    return Math.max(least, aNode * this.#present);
  }

  #flush(): void {
    if (this.#failure) throw this.#failure;
    const logs = this.#logs;
    this.#logs = new LogBatch();
    this.#flushedAt = performance.now();
    for (const [id, log] of logs.byNode()) this.#append(join("nodes", `${this.#names.of(id)}.jsonl`), log);
    this.#flushTables();
  }

  #flushTables(): void {
    const flush = <Row>(name: string, rows: Row[], columns: Columns<Row>): void => {
      if (rows.length > 0) this.#append(name, csvRows(rows.splice(0), columns));
    };
    flush("vehicles.csv", this.#vehicles, this.#columns);
    flush("downloads.csv", this.#downloads, DOWNLOAD_COLUMNS);
    flush("contacts.csv", this.#contacts, this.#contactColumns);
    flush("messages.csv", this.#messages, MESSAGE_COLUMNS);
    flush("copies.csv", this.#copies, COPY_COLUMNS);
    flush("tracks.csv", this.#tracks, TRACK_COLUMNS);
  }

  finish(summary: Summary, execution: Execution): void {
    this.#thinner?.finish();
    let stored = summary;
    try {
      this.#flush();
      this.#addMetrics(summary);
    } catch (error) {
      if (summary.status === "complete") stored = { ...summary, status: "failed", error: causeOf(error) };
    }
    rmSync(join(this.folder, RESERVE.name), { force: true });
    writeWhole(join(this.folder, "execution.json"), jsonText(execution));
    writeWhole(join(this.folder, "summary.json"), jsonText(stored));
  }

  #addMetrics(summary: Summary): void {
    const columns = metricColumns(this.#metrics, summary);
    if (columns.length === 0) return;
    const path = join(this.folder, "vehicles.csv");
    const cells = (row: number): unknown[] =>
      columns.map(([column, none]) => (row === 0 ? column : (this.#metrics[row - 1][column] ?? none)));
    // No id holds a line break.
    const lines = readFileSync(path, "utf8").split("\n").slice(0, -1);
    writeWhole(path, lines.map((line, row) => line + csvLines([[null, ...cells(row)]])).join(""));
  }

  #append(name: string, text: string | Uint8Array): void {
    this.#write(name, (path) => appendFileSync(path, text));
  }

  /** A write that fails is undone, so that no file ends in half a line. */
  #write(name: string, action: (path: string) => void): void {
    const path = join(this.folder, name);
    let before: number | undefined;
    try {
      before = statSync(path, { throwIfNoEntry: false })?.size;
      action(path);
    } catch (error) {
      try {
        if (before === undefined) rmSync(path, { force: true });
        else truncateSync(path, before);
      } catch {
        // The first error is the one to report.
      }
      throw new RunError(`cannot write ${path}: ${causeOf(error)}`);
    }
  }
}
