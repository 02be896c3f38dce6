import type { FrameRadio } from "../../scenario/scenario.js";
import type { Channel } from "../air/channel.js";
import { Dot11pMedium } from "./medium.js";
import { reachWarnings } from "./reach.js";

/** IEEE 802.11p, frame by frame. */
export const dot11p: Channel<FrameRadio> = {
  interferes: true,
  losesPackets: true,
  capacity: ({ packetSize, packetRate }, seconds) => seconds * packetRate * packetSize,
  createMedium: (settings) => new Dot11pMedium(settings),
  warnings: reachWarnings,
};
