// Which of two protocols did better, by how much, and how sure that is.
import { count } from "../../base/numbers.js";
import type { Estimate } from "../estimate.js";
import { estimateText, type Figure, nameOf, textOf } from "../measure-text.js";
import type { PointResult } from "../sweep-results.js";
import type { Criterion } from "./measure-meanings.js";

export type Verdict = "better" | "worse" | "the same" | "cannot tell";

const differenceAt = ({ differences }: PointResult, { measure }: Criterion): Estimate | undefined =>
  differences?.[nameOf(measure)];

/** A protocol is better or worse than the first only if the 95% interval of their difference leaves out zero. */
export function verdictAt(point: PointResult, criterion: Criterion): Verdict {
  const { low = null, high = null } = differenceAt(point, criterion) ?? {};
  if (low === null || high === null) return "cannot tell";
  if (low === 0 && high === 0) return "the same";
  if (low <= 0 && high >= 0) return "cannot tell";
  return low > 0 === criterion.isMoreBetter ? "better" : "worse";
}

export function differenceUnit(measure: Figure): string {
  const { unit } = textOf(measure);
  return unit === "%" ? "percentage points" : unit;
}

function amountText(values: readonly number[], criterion: Criterion): string {
  const { scale, digits } = textOf(criterion.measure);
  const sizes = [Math.min(...values), Math.max(...values)].map((value) => (scale * value).toFixed(digits));
  return `${[...new Set(sizes)].join(" to ")} ${differenceUnit(criterion.measure)}`;
}

function whyUntold(points: readonly PointResult[], criterion: Criterion): string {
  const estimates = points.map((point) => differenceAt(point, criterion));
  if (estimates.every((estimate) => (estimate?.mean ?? null) === null)) return "there is nothing to compare";
  const [only] = estimates;
  const seen =
    points.length === 1 && only
      ? `the difference is ${estimateText(only, criterion.measure, true)} ${differenceUnit(criterion.measure)}`
      : "";
  if (estimates.every((estimate) => (estimate?.low ?? null) === null)) {
    const cause = points.every(({ identical }) => identical)
      ? "every replication was the same run"
      : "too few replications count";
    return `${seen && `${seen}, but `}there is no interval, because ${cause}`;
  }
  return seen
    ? `${seen}, and that interval includes zero`
    : estimates.every((estimate) => typeof estimate?.low === "number")
      ? "each interval includes zero"
      : "each interval includes zero, or is missing";
}

/** At most this many settings are named, and more are only counted. */
const MOST_NAMED = 3;

/** `points` are those of one protocol, at each of the `settings` of the other keys. */
export function verdictText(
  points: readonly PointResult[],
  criterion: Criterion,
  baseline: string,
  settings: readonly string[],
): string {
  const clauses = (["better", "worse", "the same", "cannot tell"] as const).flatMap((verdict) => {
    const own = points.filter((point) => verdictAt(point, criterion) === verdict);
    if (own.length === 0) return [];
    const some = own.length === points.length ? "all" : `${count(own.length)} of the`;
    const isNamed = own.length < points.length && own.length <= MOST_NAMED;
    const named = own.map((point) => settings[points.indexOf(point)]).join(" and at ");
    const where = points.length === 1 ? "" : ` at ${isNamed ? named : `${some} ${count(points.length)} settings`}`;
    if (verdict === "cannot tell")
      return [`The data cannot tell it from that of ${baseline}${where}: ${whyUntold(own, criterion)}.`];
    if (verdict === "the same") return [`It is the same as that of ${baseline}${where}.`];
    const estimates = own.map((point) => differenceAt(point, criterion) as Estimate);
    const sizes = estimates.map(({ mean }) => Math.abs(mean as number));
    const ends = [estimates[0].low, estimates[0].high].map((end) => Math.abs(end as number));
    const interval = own.length === 1 ? ` (95% interval: ${amountText(ends, criterion)})` : "";
    const direction = (verdict === "better") === criterion.isMoreBetter ? "higher" : "lower";
    return [
      `It is ${verdict} than that of ${baseline}${where}: ${amountText(sizes, criterion)} ${direction}${interval}.`,
    ];
  });
  return clauses.join(" ");
}
