// What a sweep estimates of the downloads of a mixed scenario: of all, of a group's, or of a file's.
import type { Downloads, Summary } from "../results/summary.js";
import { type Definition, SECONDS, SHARE } from "./measures.js";

type Over = Omit<Definition, "ratio"> & { ratio(downloads: Downloads): [total: number, count: number] };

const NUMBER = { kind: "mean", scale: 1, digits: 2 } as const;

export const DOWNLOAD_MEASURES = {
  decoded: {
    ...SHARE,
    kind: "share of vehicles",
    title: "downloads done",
    caption: "Downloads that were decoded",
    ratio: ({ decoded, wanted }) => [decoded, wanted],
  },
  time: {
    ...SECONDS,
    title: "a download's time",
    caption: "Mean time of a decoded download",
    ratio: ({ time, decoded }) => [(time?.mean ?? 0) * decoded, decoded],
  },
  hops: {
    ...NUMBER,
    title: "hops",
    caption: "Hops of the last packet",
    unit: "mean",
    ratio: ({ hops, decoded }) => [(hops ?? 0) * decoded, decoded],
  },
  fromVehicles: {
    ...SHARE,
    title: "from vehicles",
    caption: "Rank that came from vehicles",
    ratio: ({ fromVehicles, rank }) => [Math.round((fromVehicles ?? 0) * rank), rank],
  },
  overhead: {
    ...NUMBER,
    title: "overhead",
    caption: "Overhead of downloads",
    unit: "per needed packet",
    ratio: ({ received, needed }) => [received - needed, needed],
  },
  dropped: {
    ...NUMBER,
    title: "dropped",
    caption: "Packets dropped",
    unit: "per packet received",
    ratio: ({ dropped, received }) => [dropped, received],
  },
} satisfies Record<string, Over>;

export type DownloadMeasure = keyof typeof DOWNLOAD_MEASURES;

export function downloadMeasure(name: DownloadMeasure, pick: (summary: Summary) => Downloads | undefined): Definition {
  const { ratio, ...text }: Over = DOWNLOAD_MEASURES[name];
  return {
    ...text,
    ratio(summary) {
      const downloads = pick(summary);
      return downloads ? ratio(downloads) : [0, 0];
    },
  };
}
