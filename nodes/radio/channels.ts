import type { ChannelName } from "../../src/scenario/scenario.js";
import type { Settings } from "../../src/wire/messages.js";
import { IdealTransmitter } from "./ideal.js";
import { SharedTransmitter } from "./shared.js";
import type { Sender, Transmitter } from "./transmitter.js";

interface Channel {
  Transmitter: new (sender: Sender, settings: Settings, id: string) => Transmitter;
  /** Whether one node's sending affects another's, whatever the protocol. */
  contended: boolean;
}

export const CHANNELS: Record<ChannelName, Channel> = {
  ideal: { Transmitter: IdealTransmitter, contended: false },
  shared: { Transmitter: SharedTransmitter, contended: true },
};
