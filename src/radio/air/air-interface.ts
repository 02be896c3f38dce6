import { LIMITS } from "../../base/limits.js";
import { TOLERANCE } from "../../base/time.js";
import type { FileLayout } from "../../coding/code.js";
import { headerSize, leastPacketSize, packetSize as sizeOf } from "../../coding/packet-size.js";
import type { NodeKind } from "../../mobility/mobility.js";
import type { Radio } from "../../scenario/scenario.js";

export interface AirInterface extends Pick<Radio, "channel" | "loss"> {
  /** Bytes in a freshly encoded packet of the largest file: header, vector and payload. A slot carries this many. */
  packetSize: number;
  /** Rp, in packets a second. */
  packetRate: number;
  /** Null at a fixed packet rate, where every packet takes one slot. */
  bitRate: number | null;
  /** What a packet has beside the bytes that a host carries: its header, and any payload that is left out. */
  beside: number;
  /** The least airtime that any packet takes, in bytes. */
  leastSize: number;
  /** Whether a packet that is sent can fail to arrive. */
  isLossy: boolean;
}

export function airInterface(radio: Radio, files: readonly FileLayout[], payloads = true): AirInterface {
  const { channel, loss } = radio;
  const packetSize = files.reduce((most, file) => Math.max(most, sizeOf(file)), 0);
  const beside = headerSize(files[0]) + (payloads ? 0 : files[0].blockSize);
  const shared = { channel, loss, packetSize, beside, isLossy: loss > 0 || channel === "802.11p" };
  if ("packetRate" in radio) return { ...shared, packetRate: radio.packetRate, bitRate: null, leastSize: packetSize };
  const leastSize = files.reduce((least, file) => Math.min(least, leastPacketSize(file)), packetSize);
  return { ...shared, packetRate: radio.bitRate / (8 * packetSize), bitRate: radio.bitRate, leastSize };
}

/** The bytes of airtime that a packet takes, whose vector and payload have this length in its host. */
export function airSize(air: AirInterface, { length }: { length: number }): number {
  return air.bitRate === null ? air.packetSize : air.beside + length;
}

/**
 * The most bytes that one direction of a link can carry. A node on the shared channel earns its airtime before it knows
 * which link will use it, and pays for a long packet afterwards, so a link there can gain a frame at each of its ends.
 */
export function linkCapacity(air: AirInterface, link: { open: number; close: number; slotRate: number }): number {
  const seconds = link.close - link.open + 4 * TOLERANCE;
  if (air.channel === "ideal") return seconds * link.slotRate * air.packetSize;
  const longestFrame = air.packetSize + Math.max(LIMITS.frameBytes, LIMITS.blocks / 8);
  return seconds * air.packetRate * air.packetSize + (air.channel === "shared" ? 2 * longestFrame : 0);
}

/** The ideal channel: slots a second in each direction of a link, whatever other links are open. */
export function slotRate({ packetRate }: AirInterface, a: NodeKind, b: NodeKind): number {
  return a === "vehicle" && b === "vehicle" ? packetRate / 2 : packetRate;
}
