import type { ChannelKind } from "../../src/radio/air/air-interface.js";
import { ExclusiveTransmitter } from "./exclusive.js";
import { IdealTransmitter } from "./ideal.js";
import { QueuedTransmitter } from "./queued.js";
import { SharedTransmitter } from "./shared.js";
import type { Transmitter, TransmitterNeeds } from "./transmitter.js";
import { WireTransmitter } from "./wire.js";

/** A node's side of each channel. src/radio/channels.ts has the orchestrator's side. */
export const TRANSMITTERS: Record<ChannelKind, new (needs: TransmitterNeeds) => Transmitter> = {
  ideal: IdealTransmitter,
  shared: SharedTransmitter,
  "802.11p": QueuedTransmitter,
  exclusive: ExclusiveTransmitter,
  wire: WireTransmitter,
};
