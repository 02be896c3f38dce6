import { stringify } from "yaml";
import { sumOf } from "../base/arithmetic.js";
import { counted } from "../base/numbers.js";
import { trafficMix } from "../mobility/traffic-mix.js";
import { settingText } from "../results/text/headline.js";
import { runKindOf } from "../results/text/run-figures.js";
import type { Scenario } from "../scenario/scenario.js";
import { storedDownloads, storedSummary, storedVehicles } from "../study/replication-files.js";
import { readPlan, readSweep } from "../study/sweep-folder.js";
import type { SweepPlan } from "../study/sweep-plan.js";
import type { Download, PointResult } from "../study/sweep-results.js";
import { withoutFolders } from "../system/paths.js";
import { commandText } from "./command-text.js";
import type { PointExtras, SweepData } from "./data.js";
import { numberAt, valueWords, wordingOf } from "./wording.js";

/** Steps in one point's distribution, and in all together. */
const MOST_STEPS = { each: 200, all: 100_000 };

/** Labels that differ only in their folders are numbered. */
function withShortLabels(points: readonly PointResult[]): PointResult[] {
  const alike = new Map<string, string[]>();
  const shorten = (key: string, label: string): string => {
    const short = withoutFolders(label);
    const seen = alike.get(`${key}=${short}`) ?? [];
    if (!seen.includes(label)) alike.set(`${key}=${short}`, [...seen, label]);
    const number = (alike.get(`${key}=${short}`) as string[]).indexOf(label) + 1;
    return number > 1 ? `${short} (${number})` : short;
  };
  return points.map((point) => {
    const values = Object.entries(point.values).map(([key, label]) => [
      key,
      typeof label === "string" ? shorten(key, label) : label,
    ]);
    return { ...point, values: Object.fromEntries(values) };
  });
}

/** With `content.files`, of each file that a vehicle wants. Every step that is kept is exact. */
function distributionOf(
  folder: string,
  { replications, points }: SweepPlan,
  point: number,
): PointExtras["distribution"] {
  const rows = Array.from({ length: replications }, (_, number) => {
    const summary = storedSummary(folder, { point, number });
    if (!summary) return [];
    if (summary.files) return storedDownloads(folder, { point, number }, summary);
    return storedVehicles<Download>(folder, { point, number }, summary, { id: "text", downloadTime: "number" });
  });
  if (!rows.every((some) => some !== undefined)) return null;
  const total = sumOf(rows, ({ length }) => length);
  const times = Float64Array.from(
    rows.flatMap((some) => some.flatMap(({ downloadTime }) => downloadTime ?? [])),
  ).sort();
  const stride = Math.ceil(times.length / Math.min(MOST_STEPS.each, MOST_STEPS.all / points.length));
  return [...times.keys()]
    .filter((index) => index % stride === 0 || index === times.length - 1)
    .map((index) => [times[index], (index + 1) / total]);
}

function densityOf({ traffic }: Scenario): number | null {
  return "rate" in traffic
    ? 1000 * traffic.rate * sumOf(trafficMix(traffic), ({ share, velocity }) => share / Math.abs(velocity))
    : null;
}

export function sweepData(folder: string): SweepData {
  const plan = readPlan(folder);
  const { folder: _, ...sweep } = readSweep(folder);
  const { kind, keys, missing, payloads } = sweep;
  const points = withShortLabels(sweep.points);
  for (const [index, { values }] of points.entries())
    for (const key of keys) values[key] = numberAt(plan.points[index].scenario, key, values[key]) ?? values[key];
  const wordings = keys.map((key) =>
    wordingOf(
      key,
      points.flatMap(({ values }) => (typeof values[key] === "number" ? values[key] : [])),
    ),
  );
  // Two values that come to the same words are told apart as they were written.
  const words = keys.map((key, axis) => {
    const all = points.map(({ values }, index) =>
      valueWords(plan.points[index].scenario, key, values[key], wordings[axis]),
    );
    const written = points.map(({ values }) => String(values[key]));
    return new Set(all).size < new Set(written).size ? written : all;
  });
  const over = wordings
    .filter((_, axis) => kind === "sweep" || axis < keys.length - 1)
    .map(({ title }) => title[0].toLowerCase() + title.slice(1));
  const varied = over.length === 0 ? "" : `, varying ${over.join(" and ")}`;
  const summary = storedSummary(folder, { point: 0, number: 0 });
  const first = over.length === 0 ? "On" : "The first point is on";
  const setting = summary ? `; ${first} ${settingText({ summary, scenario: plan.points[0].scenario })}` : "";
  return {
    kind: "sweep",
    hasOnlyMessages: summary !== undefined && runKindOf(summary) === "messages",
    title: `${kind === "sweep" ? "A sweep" : "A comparison of protocols"}${varied}${setting}`,
    notices: [
      ...(missing > 0 ? [`This sweep is not finished: it lacks ${counted(missing, "replication")}.`] : []),
      ...(payloads ? [] : ["There were no payloads, so nothing was verified."]),
    ],
    command: commandText(plan.command),
    scenario: withoutFolders(stringify(plan.points[0].scenario, { lineWidth: 0 })),
    sweep: { ...sweep, points },
    wordings,
    extras: plan.points.map(({ scenario }, point) => ({
      words: words.map((all) => all[point]),
      density: densityOf(scenario),
      distribution: distributionOf(folder, plan, point),
    })),
  };
}
