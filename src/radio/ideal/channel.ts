import type { Channel } from "../air/channel.js";

/** The paper's channel, on which each link has its slots whatever other links are open. */
export const ideal: Channel = {
  interferes: false,
  losesPackets: false,
  capacity: ({ packetSize }, seconds, slotRate) => seconds * slotRate * packetSize,
};
