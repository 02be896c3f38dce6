// What a scenario may say about each channel. src/radio/channels.ts has the table of what each channel does.
import { LIMITS } from "../base/limits.js";
import { BIT_RATES, type ChannelName, type FrameRadio, type Radio } from "./scenario.js";

export interface ChannelRules {
  /** How the channel is called in a sentence. */
  title: string;
  /** The only bit rates that it has. If this is left out, it takes any bit rate or packet rate. */
  bitRates?: readonly number[];
  /** Whether it follows the strength of signals, and so takes `radio.power` and `radio.propagation`. */
  hasSignalModel: boolean;
  /** The most bytes that a packet may have, with its header and its vector. */
  mostPacketBytes: number;
  /** Whether a node waits for its turn, in which it has a link to itself. */
  hasTurns?: boolean;
}

export const CHANNEL_RULES: Record<ChannelName, ChannelRules> = {
  ideal: { title: "ideal channel", hasSignalModel: false, mostPacketBytes: Infinity },
  shared: { title: "shared channel", hasSignalModel: false, mostPacketBytes: Infinity },
  "802.11p": { title: "802.11p", bitRates: BIT_RATES, hasSignalModel: true, mostPacketBytes: LIMITS.frameBytes },
  exclusive: { title: "exclusive channel", hasSignalModel: false, mostPacketBytes: Infinity, hasTurns: true },
};

export const DEFAULT_CHANNEL: ChannelName = "ideal";

/** The rules of the channel that a user has named, if there is such a channel. */
export function rulesOfWritten(name: unknown): ChannelRules | undefined {
  return Object.entries(CHANNEL_RULES).find(([channel]) => channel === name)?.[1];
}

export function hasSignalModel(radio: Radio): radio is FrameRadio {
  return CHANNEL_RULES[radio.channel].hasSignalModel;
}
