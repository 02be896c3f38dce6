// The measures that only some sweeps have.

import { InputError } from "../base/errors.js";
import { countedVehicles, type Metric, type MetricTotals, type Summary } from "../results/summary.js";
import { whyNoTable } from "../results/tally/metric-tally.js";
import { hasOnlyMessages } from "../results/text/message-text.js";
import { hasRequests } from "../results/text/request-text.js";
import { type DownloadMeasure, downloadMeasure } from "./download-measures.js";
import { type Definition, type FigureText, SHARE } from "./measures.js";
import { MESSAGE_MEASURES } from "./message-measures.js";
import { requestMeasures } from "./request-measures.js";

/** Its column. A dot sets it apart from the measures that every sweep has. */
export type ExtraName = `${string}.${string}`;

export interface Extra extends FigureText {
  name: ExtraName;
}

export interface ExtraDefinition extends Definition, Extra {}

/** A replication on another channel has none of these. */
const CHANNEL_MEASURES: ExtraDefinition[] = [
  {
    ...SHARE,
    name: "channel.busy",
    kind: "mean",
    title: "busy",
    caption: "Time for which the channel is busy",
    ratio: ({ channel, vehicles: { measured } }) =>
      typeof channel?.busy === "number" ? [channel.busy * measured, measured] : [0, 0],
  },
  {
    name: "channel.attempts",
    kind: "mean",
    title: "attempts",
    caption: "Attempts",
    unit: "per arrival",
    scale: 1,
    digits: 2,
    ratio: ({ channel }) =>
      channel ? [channel.attempts, channel.attempts - channel.collisions - channel.faded] : [0, 0],
  },
  {
    ...SHARE,
    name: "channel.collisions",
    title: "collided",
    caption: "Attempts that collided",
    ratio: ({ channel }) => [channel?.collisions ?? 0, channel?.attempts ?? 0],
  },
  {
    ...SHARE,
    name: "channel.faded",
    title: "too weak",
    caption: "Attempts that were too weak",
    ratio: ({ channel }) => [channel?.faded ?? 0, channel?.attempts ?? 0],
  },
  {
    ...SHARE,
    name: "channel.unsent",
    title: "never sent",
    caption: "Queued packets that never went on the air",
    ratio: ({ packets: { unsent, delivered, lost } }) =>
      unsent === undefined ? [0, 0] : [unsent, unsent + delivered + lost],
  },
];

const metricOf = ({ metrics = {} }: Summary, name: string): Metric | undefined =>
  Object.hasOwn(metrics, name) ? metrics[name] : undefined;

/** Decimals that show three digits of the largest. */
function digitsFor(values: readonly (number | null | undefined)[]): number {
  const largest = values.reduce((most: number, value) => Math.max(most, Math.abs(value ?? 0)), 0);
  return largest === 0 ? 2 : Math.min(12, Math.max(0, 2 - Math.floor(Math.log10(largest))));
}

/** What the column of a protocol's own measure starts with, by the nodes that it is of. */
const PREFIXES = { vehicle: "metric", infostation: "infostationMetric", server: "serverMetric" };

/** A replication that never counted a measure has 0 of it, if its protocol has the measure at all. */
function metricMeasure(summaries: readonly Summary[], name: string, side: keyof typeof PREFIXES): ExtraDefinition[] {
  const totalsOf = (summary: Summary): MetricTotals | undefined =>
    side === "vehicle" ? metricOf(summary, name) : metricOf(summary, name)?.[side === "server" ? side : "infostations"];
  const users = summaries.filter((summary) => totalsOf(summary)?.count);
  if (users.length === 0) return [];
  const kinds = new Set(users.map((summary) => metricOf(summary, name)?.kind));
  if (kinds.size > 1) throw new InputError(`the measure "${name}" is counted here and observed there. Use two names`);
  const nodes = new Map(users.map((summary) => [summary.protocol, totalsOf(summary)?.count as number]));
  const ratio = (summary: Summary): [number, number] => {
    const totals = totalsOf(summary);
    if (totals?.count) return [totals.total, totals.count];
    if (!(kinds.has("count") && nodes.has(summary.protocol))) return [0, 0];
    return [0, side === "vehicle" ? countedVehicles(summary) : (nodes.get(summary.protocol) as number)];
  };
  const title = side === "vehicle" ? name : `${name}, at ${side === "server" ? "the server" : "infostations"}`;
  return [
    {
      name: `${PREFIXES[side]}.${name}`,
      kind: "signed mean",
      title,
      caption: title,
      unit: kinds.has("count") ? `per ${side}` : "mean",
      scale: 1,
      digits: digitsFor(users.map((summary) => totalsOf(summary)?.mean)),
      ratio,
    },
  ];
}

/** Of all downloads, as far as they say more than the vehicles' figures do; and of each of several groups. */
function mixedMeasures(summaries: readonly Summary[]): ExtraDefinition[] {
  if (summaries.every(hasOnlyMessages)) return [];
  const names: DownloadMeasure[] = [
    ...(!summaries.some(hasRequests) && summaries.some(({ files = [], messages }) => files.length > (messages ? 0 : 1))
      ? (["decoded", "time", "hops", "overhead"] as const)
      : []),
    ...(summaries.some(({ downloads, packets }) => downloads && packets.fromRamp + packets.fromInfostations > 0)
      ? ["fromVehicles" as const]
      : []),
    ...(summaries.some(({ downloads }) => downloads?.dropped) ? ["dropped" as const] : []),
  ];
  const groups = new Set(
    summaries.flatMap(({ groups = {} }) => Object.keys(groups).filter((name) => groups[name].wanted > 0)),
  );
  return [
    ...names.map(
      (name): ExtraDefinition => ({
        ...downloadMeasure(name, ({ downloads }) => downloads),
        name: `downloads.${name}`,
      }),
    ),
    ...(groups.size > 1 ? [...groups] : []).flatMap((group) =>
      (["decoded", "time"] as const).map((name): ExtraDefinition => {
        const measure = downloadMeasure(name, (summary) => summary.groups?.[group]);
        return {
          ...measure,
          name: `group.${group}.${name}`,
          title: `${group}: ${name}`,
          caption: `${measure.caption}, group ${group}`,
        };
      }),
    ),
  ];
}

/** `summaries` are those of every point. */
export function extraMeasures(summaries: readonly Summary[]): ExtraDefinition[] {
  const names = [...new Set(summaries.flatMap(({ metrics = {} }) => Object.keys(metrics)))].sort();
  const clash = whyNoTable(names);
  if (clash !== undefined) throw new InputError(clash);
  return [
    ...(summaries.some(({ messages }) => messages) ? MESSAGE_MEASURES : []),
    ...requestMeasures(summaries),
    ...mixedMeasures(summaries),
    ...(summaries.some(({ channel }) => channel) ? CHANNEL_MEASURES : []),
    ...(["vehicle", "infostation", "server"] as const).flatMap((side) =>
      names.flatMap((name) => metricMeasure(summaries, name, side)),
    ),
  ];
}
