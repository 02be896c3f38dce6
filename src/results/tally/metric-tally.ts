// A protocol's own measures, over all nodes.
import { RunError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { MetricReport } from "../../wire/messages.js";
import type { Metric, MetricTotals } from "../summary.js";

/** A node's own figure: the total of a count, or the mean of what it observed. */
export function metricValue([, kind, total, calls]: MetricReport): number {
  return kind === "count" ? total : total / calls;
}

const SUFFIXES = ["Low", "High", "Difference", "DifferenceLow", "DifferenceHigh"];

/** Why measures of these names cannot stand in one table, if they cannot. */
export function whyNoTable(names: readonly string[]): string | undefined {
  const clash = names
    .flatMap((name) => SUFFIXES.map((suffix) => [name, name + suffix]))
    .find(([, longer]) => names.includes(longer));
  return clash && `the measures "${clash[0]}" and "${clash[1]}" would share a column of a sweep. Rename one`;
}

interface Sums {
  total: number;
  calls: number;
}

/** The nodes that a measure is summed over. */
export type Side = "vehicles" | "allVehicles" | "infostations" | "server";

export class MetricTally {
  /** A measure whose total is too large for a number. The run fails for it, and it is left out of the summary. */
  overflowed: string | undefined;
  readonly #byName = new Map<string, { kind: Metric["kind"] } & Partial<Record<Side, Sums>>>();

  /** Throws if the reports do not go with those so far. Call as they come. */
  admit(reports: readonly MetricReport[]): void {
    for (const [name, kind] of reports) {
      const known = this.#byName.get(name);
      if (known?.kind === kind) continue;
      if (known) throw new RunError(`the protocol gives "${name}" to both count() and observe(). Use two names`);
      const names = [...this.#byName.keys(), name];
      const cause =
        names.length > LIMITS.metrics
          ? `a protocol may have ${LIMITS.metrics} measures, and "${name}" is one more`
          : whyNoTable(names);
      if (cause !== undefined) throw new RunError(cause);
      this.#byName.set(name, { kind });
    }
  }

  /** Call in order of node. */
  add(reports: readonly MetricReport[], side: Side, counts: boolean): void {
    for (const [name, , total, calls] of reports) {
      const metric = this.#byName.get(name);
      if (!metric) continue;
      metric[side] ??= { total: 0, calls: 0 };
      if (!counts) continue;
      metric[side].total += total;
      metric[side].calls += calls;
      if (Number.isFinite(metric[side].total)) continue;
      this.overflowed ??= name;
      this.#byName.delete(name);
    }
  }

  /** Returns the measures by name, in order. `nodes` says how many nodes there are of each kind. */
  close(nodes: Record<Side, number>): { metrics?: Record<string, Metric> } {
    const metrics = [...this.#byName].map(([name, { kind, ...sides }]): [string, Metric] => {
      const totals = (side: Side): MetricTotals => {
        const sums = sides[side];
        const count = kind === "count" && sums ? nodes[side] : (sums?.calls ?? 0);
        return { total: sums?.total ?? 0, count, mean: sums && count > 0 ? sums.total / count : null };
      };
      const infostations = sides.infostations && { infostations: totals("infostations") };
      const hasOthers = sides.infostations && sides.allVehicles && nodes.allVehicles > nodes.vehicles;
      return [
        name,
        {
          kind,
          ...totals("vehicles"),
          ...infostations,
          ...(hasOthers && { allVehicles: totals("allVehicles") }),
          ...(sides.server && { server: totals("server") }),
        },
      ];
    });
    metrics.sort(([one], [other]) => (one < other ? -1 : 1));
    return metrics.length > 0 ? { metrics: Object.fromEntries(metrics) } : {};
  }
}
