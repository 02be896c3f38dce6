// What a sweep estimates of a run's messages.
import type { MessageTotals, Summary } from "../results/summary.js";
import { type Definition, SECONDS, SHARE } from "./measures.js";

type Over = Omit<Definition, "ratio"> & { ratio(messages: MessageTotals): [total: number, count: number] };

const NUMBER = { kind: "mean", scale: 1, digits: 2 } as const;

const MEASURES: Record<string, Over> = {
  deliveryRatio: {
    ...SHARE,
    kind: "share of vehicles",
    title: "delivered",
    caption: "Delivery ratio",
    ratio: ({ delivered, created }) => [delivered, created],
  },
  latency: {
    ...SECONDS,
    title: "latency",
    caption: "Mean latency of delivered messages",
    ratio: ({ latency, delivered }) => [(latency?.mean ?? 0) * delivered, delivered],
  },
  overheadRatio: {
    ...NUMBER,
    title: "overhead",
    caption: "Overhead ratio",
    unit: "per delivery",
    ratio: ({ relayed, delivered }) => [relayed - delivered, delivered],
  },
  hops: {
    ...NUMBER,
    title: "hops",
    caption: "Hops of delivered messages",
    unit: "mean",
    ratio: ({ hops, delivered }) => [(hops ?? 0) * delivered, delivered],
  },
  aborted: {
    ...NUMBER,
    title: "cut short",
    caption: "Transfers that were cut short",
    unit: "per message",
    ratio: ({ aborted, created }) => [aborted, created],
  },
  dropped: {
    ...NUMBER,
    title: "dropped",
    caption: "Copies that were dropped or expired",
    unit: "per message",
    ratio: ({ dropped, created }) => [dropped, created],
  },
};

export const MESSAGE_MEASURES = Object.entries(MEASURES).map(([name, { ratio, ...text }]) => ({
  ...text,
  name: `messages.${name}` as const,
  ratio: ({ messages }: Summary): [number, number] => (messages ? ratio(messages) : [0, 0]),
}));

export const isMessageMeasure = ({ name }: { name: string }): boolean => name.startsWith("messages.");
