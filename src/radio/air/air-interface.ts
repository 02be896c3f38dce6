// What every node knows of one of the run's radios.
import type { KindTraits } from "../../content/role.js";
import type { Radio } from "../../scenario/scenario.js";

/** The channels that a scenario may choose for a radio, and that of the backhaul and of cellular. */
export type ChannelKind = Radio["channel"] | "wire";

export interface AirInterface extends Pick<Radio, "loss"> {
  name: string;
  channel: ChannelKind;
  /** Whether its links have queues in place of slots, so that a protocol's `next` is not asked about them. */
  isWired: boolean;
  /** Seconds from the end of a transmission to its arrival. */
  delay: number;
  /** Bytes in a freshly encoded packet of the largest file: header, vector and payload. A slot carries this many. */
  packetSize: number;
  /** Rp, in packets a second. */
  packetRate: number;
  /** Null at a fixed packet rate, where every packet takes one slot. */
  bitRate: number | null;
  /** The bytes of a packet that a host does not carry: its header, and its payload in a run without payloads. */
  uncarriedBytes: number;
  /** The least airtime that any packet takes, in bytes. */
  leastSize: number;
  /** Whether a packet that is sent can fail to arrive. */
  isLossy: boolean;
  /** Whether frames wait in a queue for a medium that the orchestrator runs. */
  hasMedium: boolean;
  /** Whether a node waits for its turn, which the run's arbiter gives. */
  hasTurns: boolean;
  /** Whether control messages and headers arrive at once, and take no airtime. */
  isControlFree: boolean;
  /** Whether a whole message is on the air until the end of a step. */
  roundsToStep: boolean;
}

/** The bytes of airtime that a packet takes, whose vector and payload have this length in its host. */
export function airSize(air: AirInterface, { length }: { length: number }): number {
  return air.bitRate === null ? air.packetSize : air.uncarriedBytes + length;
}

type End = Pick<KindTraits, "receivesPackets">;

/** The slots a second in each direction of a link that nothing else disturbs. Two nodes that send at once share the rate. */
export function slotRate({ packetRate, hasTurns, isWired }: AirInterface, a: End, b: End): number {
  return a.receivesPackets && b.receivesPackets && !hasTurns && !isWired ? packetRate / 2 : packetRate;
}
