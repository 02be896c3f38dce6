import type { Channel } from "../air/channel.js";

/** The backhaul and cellular. A node's side of them is in nodes/radio/wire.ts. */
export const wire: Channel = {
  interferes: false,
  losesPackets: false,
  capacity: ({ bitRate, delay }, seconds) => (Math.max(0, seconds - delay) * (bitRate as number)) / 8,
};
