/** A short Poisson highway with overtaking, starved slots, and vehicles that do and do not decode. */
export const SMALL = {
  duration: 60,
  road: { length: 1500, rampSpeed: 20, infostations: [0, 700, 1500] },
  traffic: { rate: 0.08, speeds: { min: 20, max: 35 } },
  radio: { range: 100, packetRate: 10 },
  content: { size: 3000, blockSize: 13 },
};

/** Goes on for much longer than any test waits. */
export const ENDLESS = { ...SMALL, duration: "50 days" };

/** Keys that put a road on 802.11p, with few enough frames to be quick. */
export const ON_FRAMES = {
  duration: 20,
  radio: { channel: "802.11p", bitRate: 3e6, range: 20 },
  content: { size: 40_000, blockSize: 2000 },
};
