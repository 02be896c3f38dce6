import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import type { Media } from "../../src/radio/media.js";

/** The hosts, as the media see them. */
export interface Clients {
  /** The last step that each has finished, by host. */
  progress(): Iterable<[host: number, reached: number]>;
  /** Undefined for a node that is forgotten. */
  hostOf(node: number): number | undefined;
  answer(host: number, outcomes: Outcome[][]): void;
}

/** Runs the media for all hosts. A step is run once no host can still have a frame for it. */
export class MediumService {
  readonly #media: Media;
  readonly #clients: Clients;
  /** By host: the step that it waits for, and its frames for that step. */
  readonly #waiting = new Map<number, { stepIndex: number; frames: FrameRequest[][] }>();
  /** By host, and then by radio. They are kept for a host that has skipped a step, until it next asks. */
  readonly #outcomes = new Map<number, Outcome[][]>();

  constructor(media: Media, clients: Clients) {
    this.#media = media;
    this.#clients = clients;
  }

  submit(host: number, stepIndex: number, frames: FrameRequest[][]): void {
    this.#waiting.set(host, { stepIndex, frames });
    this.advance();
  }

  forget(host: number): void {
    this.#outcomes.delete(host);
    this.advance();
  }

  /** Call whenever a host has reported how far it has come. */
  advance(): void {
    let step = Infinity;
    for (const [host, reached] of this.#clients.progress())
      step = Math.min(step, this.#waiting.get(host)?.stepIndex ?? reached);
    if (!Number.isFinite(step)) return;
    const served = [...this.#waiting].filter(([, { stepIndex }]) => stepIndex === step);
    const frames = served.map(([, waiting]) => waiting.frames);
    const byRadio = this.#media.run(step, frames);
    for (const [radio, outcomes] of byRadio.entries()) {
      for (const outcome of outcomes) {
        const host = this.#clients.hostOf(outcome[1]);
        if (host === undefined) continue;
        if (!this.#outcomes.has(host))
          this.#outcomes.set(
            host,
            Array.from(byRadio, () => []),
          );
        this.#outcomes.get(host)?.[radio].push(outcome);
      }
    }
    for (const [host] of served) {
      this.#clients.answer(host, this.#outcomes.get(host) ?? []);
      this.#waiting.delete(host);
      this.#outcomes.delete(host);
    }
  }
}
