import type { Settings } from "../../src/wire/messages.js";
import type { Download } from "../packets/download.js";

/** The most bytes that the files which wait to be solved may have together. */
const UNSOLVED_BYTES = 2 ** 25;

/** Downloads at rank K. Their payloads are solved by the helper, or when the host would otherwise wait, if it can be. */
export class SolveQueue {
  readonly #waiting = new Set<Download>();
  readonly #room: number;

  constructor({ payloads, files }: Settings) {
    this.#room = payloads ? UNSOLVED_BYTES / files.reduce((most, { size }) => Math.max(most, size), 0) : 0;
  }

  /** How full it is, from 0 to 1. It stays empty on a host that has time to spare. */
  get backlog(): number {
    return this.#waiting.size === 0 ? 0 : Math.min(1, this.#waiting.size / this.#room);
  }

  /** Solves or queues a download that has decoded. Says whether it is left waiting. */
  offer(download: Download, isUrgent: boolean): boolean {
    if (download.awaitsSolving) this.#waiting.add(download);
    if (!this.#waiting.has(download)) return false;
    if (isUrgent || !download.awaitsSolving || this.#waiting.size > this.#room || download.solveAside())
      this.#solve(download);
    return this.#waiting.has(download);
  }

  /** Solves one file, if any waits for that, and says whether it did. */
  solveOne(): boolean {
    const download = this.#waiting.size > 0 ? [...this.#waiting].find(({ isAside }) => !isAside) : undefined;
    if (download) this.#solve(download);
    return download !== undefined;
  }

  #solve(download: Download): void {
    this.#waiting.delete(download);
    download.solve();
  }
}
