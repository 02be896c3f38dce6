import { significant } from "../base/numbers.js";
import type { Verdict } from "./claim.js";

/** The claim, the prediction, the measurement, its interval, the unit, how far off it is, and the verdict. */
export function verdictCells({ text, unit, rule, predicted, measured, high, holds }: Verdict): string[] {
  const relation = { above: "> ", atMost: "≤ " }[rule as string] ?? "";
  const isFigure = rule === "near" || rule === "exact" || (rule === "between" && predicted > 0);
  const off = measured !== null && isFigure ? 100 * (measured / predicted - 1) : undefined;
  return [
    text,
    `${relation}${significant(predicted)}`,
    measured === null ? "-" : significant(measured),
    high === null || measured === null ? "" : `± ${significant(high - measured, 2)}`,
    unit,
    off === undefined ? "" : `${off < 0 ? "" : "+"}${off.toFixed(1)}%`,
    holds ? "holds" : "FAILS",
  ];
}
