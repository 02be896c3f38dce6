import { sumOf } from "../../src/base/arithmetic.js";
import { counted, decimal } from "../../src/base/numbers.js";
import type { HiddenTime } from "../../src/results/history/out-of-sight.js";
import { table } from "./table.js";

const MOST_ROWS = 15;

/** When a node had others within range but out of sight. Of many such times, those with infostations come first, and then the longest. */
export function sightText(id: string, times: readonly HiddenTime[], infostations: readonly string[]): string[] {
  if (times.length === 0) return [`No building ever stood between ${id} and a node within range.`];
  const length = ({ from, until }: HiddenTime): number => until - from;
  const isStation = ({ peer }: HiddenTime): number => Number(infostations.includes(peer));
  const shown = times
    .toSorted((one, other) => isStation(other) - isStation(one) || length(other) - length(one))
    .slice(0, MOST_ROWS)
    .sort((one, other) => one.from - other.from);
  const peers = counted(new Set(times.map(({ peer }) => peer)).size, "node");
  const rows = shown.map(({ peer, from, until }) => [peer, from.toFixed(1), until.toFixed(1)]);
  return [
    `${id} had ${peers} in range but out of sight behind buildings, for ${decimal(sumOf(times, length), 1)} s in all:`,
    ...table("lrr", [["  peer", "from, s", "until, s"], ...rows.map((row) => row.with(0, `  ${row[0]}`))]),
    ...(times.length > shown.length ? [`  --json adds ${counted(times.length - shown.length, "shorter time")}.`] : []),
  ];
}
