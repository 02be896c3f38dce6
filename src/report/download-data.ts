// A run's downloads or requests, for its page: each vehicle's rows, and the causes of those that failed.
import { addToGroup } from "../base/grouping.js";
import { count } from "../base/numbers.js";
import type { Run } from "../results/folder/read-run.js";
import { isLate, judgesByRequest, LateExplainer } from "../results/history/why-late.js";
import { Explainer } from "../results/history/why-not.js";
import type { LogEntry } from "../results/log-entry.js";
import type { DownloadRow, VehicleRow } from "../results/rows.js";
import { downloadCells } from "../results/text/download-text.js";
import { runKindOf } from "../results/text/run-figures.js";
import { timeSteps } from "../results/time-steps.js";
import type { RunData, Unfinished } from "./data.js";

const MOST = { rows: 30_000, unfinished: 100, unfinishedFiles: 5000 };

export class DownloadData {
  readonly #run: Run;
  readonly #rows: DownloadRow[];
  readonly #byVehicle = new Map<string, DownloadRow[]>();
  readonly #cells = new Map<DownloadRow, string[]>();
  readonly #header: string[];
  readonly #explainer: Explainer | LateExplainer | undefined;
  readonly #unfinished: RunData["unfinished"] = { listed: [], total: 0 };
  #listedFiles = 0;

  /** `drawn` are the vehicles on the page. */
  constructor(run: Run, drawn: readonly VehicleRow[], notices: string[]) {
    const isOfMessages = runKindOf(run.summary) === "messages";
    const messages = new Set(run.messages().map(({ id }) => id));
    this.#run = run;
    this.#rows = isOfMessages ? [] : run.downloads();
    for (const row of this.#rows) addToGroup(this.#byVehicle, row.vehicle, row);
    const stride = Math.ceil(this.#rows.length / MOST.rows);
    if (stride > 1)
      notices.push(
        `Of the ${count(this.#rows.length)} downloads, those of one vehicle in ${stride} are listed. twohop inspect shows any other.`,
      );
    // A message has its own row, whose time counts from when it was made.
    const shown = drawn
      .flatMap(({ id }, index) => (index % stride === 0 ? (this.#byVehicle.get(id) ?? []) : []))
      .filter(({ file }) => !messages.has(file));
    const [header, ...cells] = downloadCells(shown, "file");
    this.#header = header.with(-1, "outcome");
    for (const [index, row] of shown.entries()) this.#cells.set(row, cells[index]);
    if (!isOfMessages) this.#explainer = judgesByRequest(run, this.#rows) ? new LateExplainer(run) : new Explainer(run);
  }

  get totals(): Pick<RunData, "unfinished" | "downloadHeader" | "downloadTimes"> {
    const measured = this.#rows.filter((row) => row.measured);
    const failed = this.#run.vehicles().filter((vehicle) => this.#hasFailed(vehicle));
    return {
      unfinished: { ...this.#unfinished, total: failed.length },
      downloadHeader: this.#header,
      ...(measured.length > 0 && { downloadTimes: timeSteps(measured.map(({ downloadTime }) => downloadTime)) }),
    };
  }

  /** Returns the cells of the vehicle's downloads, and notes why it did not finish, if it did not. */
  async add(vehicle: VehicleRow, log: readonly LogEntry[]): Promise<string[][] | undefined> {
    const { listed } = this.#unfinished;
    if (this.#hasFailed(vehicle) && listed.length < MOST.unfinished && this.#listedFiles < MOST.unfinishedFiles) {
      const entry = await this.#explain(vehicle, log);
      this.#listedFiles += entry.files.length;
      listed.push(entry);
    }
    const cells = this.#rowsOf(vehicle).flatMap((row) =>
      this.#cells.has(row) ? [this.#cells.get(row) as string[]] : [],
    );
    return cells.length > 0 ? cells : undefined;
  }

  #rowsOf({ id }: VehicleRow): DownloadRow[] {
    return this.#byVehicle.get(id) ?? [];
  }

  #hasFailed(vehicle: VehicleRow): boolean {
    if (this.#explainer instanceof LateExplainer)
      return this.#rowsOf(vehicle).some((row) => row.measured && isLate(row));
    return this.#explainer !== undefined && vehicle.measured && vehicle.decodedAt === null;
  }

  async #explain(vehicle: VehicleRow, log: readonly LogEntry[]): Promise<Unfinished> {
    const { id, rank, blocks = this.#run.summary.content.blocks } = vehicle;
    const explainer = this.#explainer;
    const entry: Unfinished = { id, rank, blocks, causes: [], files: [] };
    const addFile = (row: DownloadRow, cause: string): number =>
      entry.files.push({ file: row.file, rank: row.rank, blocks: row.blocks, cause });
    if (explainer instanceof Explainer) {
      entry.causes = await explainer.causes(vehicle, log);
      for (const { row, cause } of explainer.lacks(vehicle, log)) addFile(row, cause);
    } else if (explainer) {
      const rows = this.#rowsOf(vehicle);
      for (const row of rows.filter((one) => one.measured && isLate(one))) {
        const [outcome, ...causes] = await explainer.reasons(row, rows, log, vehicle.leave);
        addFile(row, [...causes, outcome].join(" "));
      }
    }
    return entry;
  }
}
