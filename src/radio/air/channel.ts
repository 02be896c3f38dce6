import type { Radio } from "../../scenario/scenario.js";
import type { AirInterface } from "./air-interface.js";
import type { Medium, MediumSettings } from "./medium.js";

/** All that the orchestrator knows of a channel. A node's side of it is a `Transmitter`, in nodes/radio/. */
export interface Channel<Keys extends Radio = Radio> {
  /** Whether one node's sending affects another's, whatever the protocol. */
  interferes: boolean;
  /** Whether a packet for one peer can be lost even without `radio.loss`. */
  losesPackets: boolean;
  /** The most bytes that one direction of a link can carry in this many seconds. Every run is checked against it. */
  capacity(air: AirInterface, seconds: number, slotRate: number): number;
  /** A channel has a medium if no node can tell by itself when its frames go out, and who hears them. */
  createMedium?(settings: MediumSettings<Keys>): Medium;
  /** What may be amiss in the radio's keys. Its `range` is the longest of any node. */
  warnings?(radio: Keys): string[];
}
