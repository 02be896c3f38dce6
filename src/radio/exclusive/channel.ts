import type { Channel } from "../air/channel.js";

/** The channel of The ONE: a node takes part in one transfer at a time, at the link's whole rate. */
export const exclusive: Channel = {
  interferes: true,
  losesPackets: false,
  capacity: ({ packetSize, packetRate }, seconds) => seconds * packetRate * packetSize,
};
