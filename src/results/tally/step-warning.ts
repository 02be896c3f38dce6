// Finds whether a run's answer is set by the length of its step.
import { decimal } from "../../base/numbers.js";
import type { StepWait, StepWaitReport } from "../../wire/messages.js";
import type { DownloadRow } from "../rows.js";
import type { Summary } from "../summary.js";

/** The share of a time that may be waiting for the end of a step before the run warns. */
const NOTABLE = 0.25;

const isNotable = ({ waited, elapsed }: StepWait): boolean => waited > NOTABLE * elapsed;

export class StepWarning {
  readonly #step: number;
  readonly #waits: StepWaitReport = { relaying: { waited: 0, elapsed: 0 }, latencies: { waited: 0, elapsed: 0 } };
  /** Of the decoded downloads: their time, and their relays, which each pass a packet on in the step after it came. */
  readonly #downloads = { count: 0, seconds: 0, relays: 0 };

  constructor(step: number) {
    this.#step = step;
  }

  addNode(report: StepWaitReport): void {
    for (const key of ["relaying", "latencies"] as const) {
      this.#waits[key].waited += report[key].waited;
      this.#waits[key].elapsed += report[key].elapsed;
    }
  }

  addDownload({ downloadTime, hops }: DownloadRow): void {
    if (downloadTime === null) return;
    this.#downloads.count++;
    this.#downloads.seconds += downloadTime;
    this.#downloads.relays += (hops as number) - 1;
  }

  /** It names no figure of the run, so that the replications of a sweep all give the same warning. */
  warnings({ packets, control }: Pick<Summary, "packets" | "control">): string[] {
    const { count, seconds, relays } = this.#downloads;
    const meanWait = this.#step / 2;
    // A download that must be asked for waits once more. One that took less than such a wait did not have to ask.
    const asks = control.messages > (control.broadcasts?.sent ?? 0) && seconds > count * meanWait ? count : 0;
    const affected = [
      isNotable({ waited: (relays + asks) * meanWait, elapsed: seconds }) && "the download times",
      isNotable(this.#waits.latencies) && "a latency that the protocol observes",
      packets.delivered === 0 && isNotable(this.#waits.relaying) && "the time in which messages are passed on",
    ].filter(Boolean);
    if (affected.length === 0) return [];
    const length = this.#step < 1 ? `${decimal(1000 * this.#step)} ms` : `${decimal(this.#step)} s`;
    return [
      `The step of ${length} sets this result. A node reacts to what arrives only at the end of a step, and that wait ` +
        `is a large part of ${affected.join(" and of ")}. Shorten step until the result no longer changes`,
    ];
  }
}
