import { LIMITS } from "../../base/limits.js";
import type { Channel } from "../air/channel.js";

/** A quick estimate of contention, which each node makes from what its neighbours did in the last step. */
export const shared: Channel = {
  interferes: true,
  losesPackets: false,
  // A node earns its airtime before it knows which link will use it, and pays for a long packet afterwards. So a link
  // can gain a frame at each of its ends.
  capacity({ packetSize, packetRate }, seconds) {
    const longestFrame = packetSize + Math.max(LIMITS.frameBytes, LIMITS.blocks / 8);
    return seconds * packetRate * packetSize + 2 * longestFrame;
  },
};
