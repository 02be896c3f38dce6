// The table of channels. Code outside a channel's own folder asks this table, and never compares a channel's name.

import type { FileLayout } from "../coding/code.js";
import { headerSize, leastPacketSize, packetSize as sizeOf } from "../coding/packet-size.js";
import { CHANNEL_RULES } from "../scenario/channel-rules.js";
import type { Radio } from "../scenario/scenario.js";
import { MAIN_RADIO_NAME } from "../scenario/scenario.js";
import type { NamedWire } from "../scenario/wires.js";
import type { AirInterface, ChannelKind } from "./air/air-interface.js";
import type { Channel } from "./air/channel.js";
import { dot11p } from "./dot11p/channel.js";
import { exclusive } from "./exclusive/channel.js";
import { ideal } from "./ideal/channel.js";
import { shared } from "./shared/channel.js";
import { wire } from "./wire/channel.js";

export const CHANNELS: Record<ChannelKind, Channel> = { ideal, shared, "802.11p": dot11p, exclusive, wire };

export function airInterface(
  radio: Radio,
  files: readonly FileLayout[],
  payloads = true,
  name = MAIN_RADIO_NAME,
): AirInterface {
  const { channel, loss } = radio;
  const packetSize = files.reduce((most, file) => Math.max(most, sizeOf(file)), 0);
  const common = {
    name,
    channel,
    isWired: false,
    delay: 0,
    loss,
    packetSize,
    uncarriedBytes: headerSize(files[0]) + (payloads ? 0 : files[0].blockSize),
    isLossy: loss > 0 || CHANNELS[channel].losesPackets,
    hasMedium: CHANNELS[channel].createMedium !== undefined,
    hasTurns: CHANNEL_RULES[channel].hasTurns ?? false,
    isControlFree: radio.control === "free",
    roundsToStep: radio.roundToStep ?? false,
  };
  if ("packetRate" in radio) return { ...common, packetRate: radio.packetRate, bitRate: null, leastSize: packetSize };
  const leastSize = files.reduce((least, file) => Math.min(least, leastPacketSize(file)), packetSize);
  return { ...common, packetRate: radio.bitRate / (8 * packetSize), bitRate: radio.bitRate, leastSize };
}

/** Packets have the same sizes on a wire as on an ideal radio of its bit rate. */
export function wireInterface(
  { name, bitRate, delay }: NamedWire,
  files: readonly FileLayout[],
  payloads: boolean,
): AirInterface {
  const alike: Radio = { channel: "ideal", bitRate, range: Infinity, window: "range", loss: 0 };
  return { ...airInterface(alike, files, payloads, name), channel: "wire", isWired: true, delay };
}
