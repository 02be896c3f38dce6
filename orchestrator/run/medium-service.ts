/** Something that the orchestrator runs step by step for all hosts: the media of the radios, or the arbiter of turns. */
export interface SharedState<Request, Outcome> {
  /** `requests` are by host, and the outcomes by radio. */
  run(stepIndex: number, requests: readonly Request[]): Outcome[][];
}

/** The hosts, as the service sees them. */
export interface Clients<Outcome> {
  /** The last step that each has finished, by host. */
  progress(): Iterable<[host: number, reached: number]>;
  /** Undefined for a node that is forgotten. */
  hostOf(node: number): number | undefined;
  answer(host: number, outcomes: Outcome[][]): void;
}

/** Runs a step once no host can still have a request for it. Each outcome names the node that it is for. */
export class MediumService<Request, Outcome extends readonly [kind: string, node: number, ...unknown[]]> {
  readonly #state: SharedState<Request, Outcome>;
  readonly #clients: Clients<Outcome>;
  /** By host: the step that it waits for, and its request for that step. */
  readonly #waiting = new Map<number, { stepIndex: number; request: Request }>();
  /** By host, and then by radio. They are kept for a host that has skipped a step, until it next asks. */
  readonly #outcomes = new Map<number, Outcome[][]>();

  constructor(state: SharedState<Request, Outcome>, clients: Clients<Outcome>) {
    this.#state = state;
    this.#clients = clients;
  }

  submit(host: number, stepIndex: number, request: Request): void {
    this.#waiting.set(host, { stepIndex, request });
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
    const requests = served.map(([, { request }]) => request);
    const byRadio = this.#state.run(step, requests);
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
