// What the 802.11p channel did, in words.
import { count, counted, percent } from "../../base/numbers.js";
import type { Attempts } from "../../radio/air/frames.js";
import type { ChannelTotals } from "../../radio/air/medium.js";

export function failuresText({ attempts, collisions, faded }: Attempts): string {
  return `${percent(collisions, attempts)} collided, ${percent(faded, attempts)} were too weak`;
}

export function channelRows(channel: ChannelTotals): [string, string][] {
  const { frames, attempts, busy, unacknowledged, unsent } = channel;
  const heard = busy === null ? "" : `; a vehicle found it busy ${percent(busy, 1)} of the time`;
  return [
    ["Channel", `${counted(frames, "frame")}${heard}`],
    ["  attempts", `${count(attempts)} at a receiver: ${failuresText(channel)}`],
    ...(unacknowledged + unsent > 0
      ? [
          [
            "  given up",
            `${counted(unacknowledged, "packet")} after the last attempt, and ${count(unsent)} as their link closed`,
          ],
        ]
      : []),
  ] as [string, string][];
}
