import type { ChannelName } from "../../src/scenario/scenario.js";
import type { Settings } from "../../src/wire/messages.js";
import { IdealTransmitter } from "./ideal.js";
import { QueuedTransmitter } from "./queued.js";
import { SharedTransmitter } from "./shared.js";
import type { Sender, Transmitter } from "./transmitter.js";

interface Channel {
  Transmitter: new (sender: Sender, settings: Settings, id: string) => Transmitter;
  /** Whether one node's sending affects another's, whatever the protocol. */
  contended: boolean;
  /** Whether a packet that is chosen waits in a queue, for the medium that the orchestrator runs. */
  queued: boolean;
}

export const CHANNELS: Record<ChannelName, Channel> = {
  ideal: { Transmitter: IdealTransmitter, contended: false, queued: false },
  shared: { Transmitter: SharedTransmitter, contended: true, queued: false },
  "802.11p": { Transmitter: QueuedTransmitter, contended: true, queued: true },
};
