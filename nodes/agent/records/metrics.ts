import { LIMITS } from "../../../src/base/limits.js";
import type { MetricReport } from "../../../src/wire/messages.js";

type Kind = MetricReport[1];

/** A protocol's own measures at one node. */
export class Metrics {
  readonly #byName = new Map<string, { kind: Kind; total: number; calls: number }>();
  readonly #from: number;

  /** What is added before the time `from` is checked, and does not count. */
  constructor(from: number) {
    this.#from = from;
  }

  add(time: number, kind: Kind, name: string, value: number): void {
    const metric = this.#byName.get(name) ?? this.#start(kind, name);
    if (metric.kind !== kind) throw new TypeError(`"${name}" is given to both count() and observe(). Use two names`);
    if (typeof value !== "number" || !Number.isFinite(value))
      throw new RangeError(`${kind}("${name}") needs a finite number, but got ${String(value)}`);
    if (time < this.#from) return;
    if (!Number.isFinite(metric.total + value))
      throw new RangeError(`${kind}("${name}") needs a finite number, but ${value} takes its total beyond 1e308`);
    metric.total += value;
    metric.calls++;
  }

  report(): MetricReport[] {
    return [...this.#byName]
      .filter(([, { kind, calls }]) => kind === "count" || calls > 0)
      .map(([name, { kind, total, calls }]) => [name, kind, total, calls]);
  }

  #start(kind: Kind, name: string): { kind: Kind; total: number; calls: number } {
    if (typeof name !== "string" || name === "" || name.length > LIMITS.metrics || /[\p{Cc}\p{Cs}]/u.test(name))
      throw new TypeError(`${kind}() takes first a name of 1 to ${LIMITS.metrics} characters, on one line`);
    if (this.#byName.size === LIMITS.metrics)
      throw new RangeError(`a protocol may have ${LIMITS.metrics} measures, and "${name}" is one more`);
    const metric = { kind, total: 0, calls: 0 };
    this.#byName.set(name, metric);
    return metric;
  }
}
