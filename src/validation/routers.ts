// The routers against The ONE (commit c973bfb), on the four studies in scenarios/one, each a settings file
// beside the scenario that it converts to. Its results.json has the means that
// The ONE gave over several seeds, each with other movement and messages, and the deviation of the delivery ratio.
import { readFileSync } from "node:fs";
import { meanOf } from "../base/arithmetic.js";
import type { MessageTotals, Summary } from "../results/summary.js";
import { installedPath } from "../system/installation.js";
import type { Claim } from "./claim.js";

export const ROUTERS = "routers";

export interface RouterCase {
  study: string;
  router: string;
  seeds: number;
  deliveryRatio: number;
  deviation: number;
  latency: number;
  overheadRatio: number;
}

/** The delivery ratio may be off by this and two standard errors. The other two may be off by these shares. */
const ALLOWED = { deliveryRatio: 0.02, latency: 0.08, overheadRatio: 0.2 };

export function routerCases(quick: boolean): RouterCase[] {
  const all: RouterCase[] = JSON.parse(readFileSync(installedPath("scenarios", "one", "results.json"), "utf8"));
  return all.filter(({ study }) => !quick || study === "field");
}

export const studyPath = (study: string): string => installedPath("scenarios", "one", `${study}.txt`);

export function routerClaims(theirs: RouterCase, summaries: readonly Summary[]): Claim[] {
  const samplesOf = (pick: (messages: MessageTotals) => number | null | undefined): number[] =>
    summaries.map(({ messages }) => (messages && pick(messages)) ?? Number.NaN);
  const claim = (what: string, unit: string, predicted: number, margin: number, samples: number[]): Claim => ({
    text: `${theirs.study}, ${theirs.router}: ${what}`,
    unit,
    rule: "between",
    predicted,
    bounds: [predicted - margin, predicted + margin],
    samples,
  });
  const ratios = samplesOf(({ deliveryRatio }) => deliveryRatio);
  const mean = meanOf(ratios, (ratio) => ratio);
  // This is the standard error of the difference between the two means.
  const error = Math.sqrt(
    meanOf(ratios, (ratio) => (ratio - mean) ** 2) / (ratios.length - 1) + theirs.deviation ** 2 / theirs.seeds,
  );
  const { deliveryRatio, latency, overheadRatio } = theirs;
  return [
    claim("delivered", "", deliveryRatio, ALLOWED.deliveryRatio + 2 * error, ratios),
    claim(
      "latency",
      "s",
      latency,
      ALLOWED.latency * latency,
      samplesOf((messages) => messages.latency?.mean),
    ),
    claim(
      "overhead",
      "",
      overheadRatio,
      ALLOWED.overheadRatio * overheadRatio,
      samplesOf((messages) => messages.overheadRatio),
    ),
  ];
}
