// The text of each report that twohop writes in the layout of The ONE.
import { meanOf } from "../../base/arithmetic.js";
import { roundTime } from "../../base/time.js";
import type { ReportChoice } from "../../scenario/scenario.js";
import type { ContactRow, CopyRow, MessageRow } from "../rows.js";
import type { MessageTotals } from "../summary.js";

export interface ReportedMessage extends MessageRow {
  /** In seconds. It may be Infinity. */
  ttl: number;
  /** Of a response: when the message that it answers was made. */
  askedAt: number | undefined;
  asksForResponse: boolean;
}

export interface ReportedRun {
  name: string;
  end: number;
  totals: MessageTotals | undefined;
  messages: readonly ReportedMessage[];
  copies: readonly CopyRow[];
  contacts: readonly ContactRow[];
  /** Each node's number in The ONE. */
  hosts: ReadonlyMap<string, number>;
}

type Layout = (run: ReportedRun, options: Required<ReportChoice>) => string[];
type Delivered = ReportedMessage & Record<"deliveredAt" | "latency" | "hops", number>;

const isDelivered = (message: ReportedMessage): message is Delivered => message.deliveredAt !== null;

/** The upper one, where two are in the middle. */
const middleOf = (values: readonly number[]): number | undefined =>
  Float64Array.from(values).sort()[values.length >> 1];

const minutesText = (seconds: number): string =>
  seconds < Infinity ? String(Math.trunc(roundTime(seconds) / 60)) : "n/a";

const responseMark = ({ askedAt }: ReportedMessage): string => (askedAt === undefined ? "N" : "Y");

const messageStats: Layout = ({ name, end, totals, messages, copies }, { precision }) => {
  const fixed = (value: number | null | undefined): string => (value ?? Number.NaN).toFixed(precision);
  const measured = messages.filter((message) => message.measured);
  const ids = new Set(measured.map(({ id }) => id));
  const delivered = measured.filter(isDelivered);
  const hops = delivered.map((message) => message.hops);
  const roundTrips = delivered.flatMap(({ askedAt, deliveredAt }) =>
    askedAt === undefined ? [] : deliveredAt - askedAt,
  );
  const requests = measured.filter(({ asksForResponse }) => asksForResponse).length;
  const timesHeld = copies
    .filter(({ message, ending }) => ids.has(message) && ending !== "held" && ending !== "delivered")
    .map(({ receivedAt, endedAt }) => endedAt - receivedAt);
  const mean = (values: readonly number[]): string =>
    fixed(values.length > 0 ? meanOf(values, (value) => value) : null);
  const spread = (what: string, values: readonly number[]): string[] => [
    `${what}_avg: ${mean(values)}`,
    `${what}_med: ${fixed(middleOf(values))}`,
  ];
  const { relayed = 0, aborted = 0, dropped = 0, removed = 0, deliveryRatio, overheadRatio } = totals ?? {};
  return [
    `Message stats for scenario ${name}`,
    `sim_time: ${fixed(end)}`,
    `created: ${measured.length}`,
    `started: ${relayed + aborted}`,
    `relayed: ${relayed}`,
    `aborted: ${aborted}`,
    `dropped: ${dropped}`,
    `removed: ${removed}`,
    `delivered: ${delivered.length}`,
    `delivery_prob: ${fixed(deliveryRatio ?? 0)}`,
    `response_prob: ${fixed(requests > 0 ? roundTrips.length / requests : 0)}`,
    `overhead_ratio: ${fixed(overheadRatio)}`,
    ...spread(
      "latency",
      delivered.map(({ latency }) => latency),
    ),
    `hopcount_avg: ${mean(hops)}`,
    `hopcount_med: ${middleOf(hops) ?? 0}`,
    ...spread("buffertime", timesHeld),
    ...spread("rtt", roundTrips),
  ];
};

const deliveredMessages: Layout = ({ messages }, { warmup, precision }) => [
  "# time  ID  size  hopcount  deliveryTime  fromHost  toHost  remainingTtl  isResponse  path",
  ...messages
    .filter(isDelivered)
    .filter(({ createdAt }) => createdAt >= warmup)
    .sort((one, other) => one.deliveredAt - other.deliveredAt)
    .map((message) => {
      const { deliveredAt, id, size, hops, latency, source, ttl, path } = message;
      const way = (path || `${source} ${message.for}`).replaceAll(" ", "->");
      const timing = `${deliveredAt.toFixed(precision)} ${id} ${size} ${hops} ${latency.toFixed(precision)}`;
      return `${timing} ${source} ${message.for} ${minutesText(ttl - latency)} ${responseMark(message)} ${way}`;
    }),
];

const createdMessages: Layout = ({ messages }, { warmup, precision }) => [
  "# time  ID  size  fromHost  toHost  TTL  isResponse",
  ...messages
    .filter(({ createdAt }) => createdAt >= warmup)
    .sort((one, other) => one.createdAt - other.createdAt)
    .map((message) => {
      const { createdAt, id, size, source, ttl } = message;
      return `${createdAt.toFixed(precision)} ${id} ${size} ${source} ${message.for} ${minutesText(ttl)} ${responseMark(message)} `;
    }),
];

/** The lower edge of each bin, and how many of the contacts that have ended fall into it. An empty bin comes last. */
const contactTimes: Layout = ({ contacts, end }, { warmup, granularity }) => {
  const counts = new Map<number, number>();
  let bins = 0;
  for (const { open, close } of contacts) {
    if (open < warmup || close >= end) continue;
    const bin = Math.floor(roundTime((close - open) / granularity));
    counts.set(bin, (counts.get(bin) ?? 0) + 1);
    bins = Math.max(bins, bin + 2);
  }
  const asJavaWrites = (value: number): string => (Number.isInteger(value) ? value.toFixed(1) : String(value));
  return Array.from({ length: bins }, (_, bin) => `${asJavaWrites(bin * granularity)} ${counts.get(bin) ?? 0}`);
};

const connectivity: Layout = ({ contacts, end, hosts }, { warmup }) =>
  contacts
    .filter(({ open }) => open >= warmup)
    .flatMap(({ a, b, open, close }) => {
      const pair = [a, b].map((id) => hosts.get(id) as number).sort((one, other) => one - other);
      const up = { time: open, pair, state: "up" };
      return close < end ? [up, { time: close, pair, state: "down" }] : [up];
    })
    .sort((one, other) => one.time - other.time)
    .map(({ time, pair, state }) => `${time.toFixed(2)} CONN ${pair.join(" ")} ${state}`);

export const LAYOUTS: Record<ReportChoice["type"], Layout> = {
  MessageStatsReport: messageStats,
  DeliveredMessagesReport: deliveredMessages,
  CreatedMessagesReport: createdMessages,
  ContactTimesReport: contactTimes,
  ConnectivityONEReport: connectivity,
};
