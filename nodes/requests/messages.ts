// What nodes say to each other about requests and fetches. These messages take airtime, and no protocol hears them.
import type { LinkEnd } from "../radio/link-end.js";

/** Block numbers, as pairs: the first block of a range, and how many it has. */
export type Ranges = number[];

/** `number` counts the requests of one vehicle. Only those that are measured count among the hits and misses. */
export type Ask = [number: number, file: number, isMeasured: boolean, lacks: Ranges];

export type NodeMessage =
  /** From a vehicle to an infostation. */
  | { ask: Ask[] }
  /** From the infostation: it has sent as many packets of this file as the vehicle lacked. */
  | { served: number }
  /** From the vehicle: those were not enough. */
  | { more: number; lacks: Ranges }
  /** On a wire, to the server or to an infostation. */
  | { fetch: number; lacks: Ranges }
  /** The answer of an infostation that does not have that file. */
  | { absent: number }
  /** The sender needs no more of this file. */
  | { done: number };

export type SendMessage = (link: LinkEnd, message: NodeMessage) => void;

export function rangesOf(blocks: readonly number[]): Ranges {
  const ranges: Ranges = [];
  for (const [index, block] of blocks.entries()) {
    if (block === blocks[index - 1] + 1) ranges[ranges.length - 1]++;
    else ranges.push(block, 1);
  }
  return ranges;
}

export function blocksIn(ranges: Ranges): number[] {
  const blocks: number[] = [];
  for (let at = 0; at < ranges.length; at += 2)
    for (let block = ranges[at]; block < ranges[at] + ranges[at + 1]; block++) blocks.push(block);
  return blocks;
}
