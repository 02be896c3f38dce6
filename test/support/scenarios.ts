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
