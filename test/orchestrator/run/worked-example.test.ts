// scenarios/three-cars.yaml, against the table in docs/model.md, which is worked out by hand.
import { describe, expect, it } from "vitest";
import { emulate } from "../../support/twohop.js";

const LINKS = [
  ["infostation-0", "a", { approach: [-40, 0, 2000], range: [-40, 8, 2400] }],
  ["infostation-1", "b", { approach: [-40, 0, 2000], range: [-40, 8, 2400] }],
  ["infostation-0", "c", { approach: [-20, 20, 2000], range: [-20, 20 + 200 / 30, 2333] }],
  ["a", "c", { approach: [80, 120, 1000], range: [80, 160, 2000] }],
  ["a", "b", { approach: [116, 120, 100], range: [116, 124, 200] }],
  ["b", "c", { approach: [120 - 200 / 55, 120, 90], range: [120 - 200 / 55, 120 + 200 / 55, 181] }],
  ["infostation-1", "c", { approach: [220 - 200 / 30, 220, 333], range: [220 - 200 / 30, 220, 333] }],
  ["infostation-0", "b", { approach: [232, 240, 400], range: [232, 240, 400] }],
  ["infostation-1", "a", { approach: [232, 240, 400], range: [232, 240, 400] }],
];

describe.each(["approach", "range"])("the %s window", (window) => {
  it.each(["0.1", "7"])("gives every link's times and counts with a step of %s s", async (step) => {
    const run = await emulate("three-cars", ["--set", `radio.window=${window}`, "--set", `step=${step}`]);
    expect(run.contacts()).toEqual(
      LINKS.map(
        ([
          a,
          b,
          {
            [window]: [open, close, packets],
          },
        ]) => ({
          a,
          b,
          open: expect.closeTo(open, 7),
          close: expect.closeTo(close, 7),
          aToB: packets,
          bToA: a.startsWith("infostation") ? 0 : packets,
        }),
      ),
    );
  });
});

it("decodes a and c during the overtaking, and leaves b short", async () => {
  const run = await emulate("three-cars");
  const [a, b, c] = run.vehicles();
  for (const car of [a, c]) {
    // The 800 packets that the ramp left missing take 32 s from 80 s on. Each one beyond K takes 0.04 s.
    expect(car.decodedAt).toBeGreaterThanOrEqual(112);
    expect(car.decodedAt).toBeLessThan(112 + 12 * 0.04);
    expect(car).toMatchObject({ rank: 2800, verified: true, fromRamp: 2000 });
  }
  expect(a.downloadTime).toBeCloseTo(a.decodedAt + 40, 9);
  expect(a.throughput).toBe((1000 + 100 + 400) / 240);
  expect(b).toMatchObject({
    rank: 2590,
    decodedAt: null,
    downloadTime: null,
    fromInfostations: 400,
    fromVehicles: 190,
  });
  expect(run.summary.vehicles).toMatchObject({ measured: 3, decoded: 2, verified: 2 });
  expect(run.summary.links.starvedSlots).toBe(0);
});

it("counts slots as starved when the stock runs out", async () => {
  // A ramp of 10 s gives 500 packets, for the 1000 slots each way between a and c.
  const run = await emulate("three-cars", ["--set", "road.rampSpeed=20"]);
  expect(run.contacts().find(({ a, b }) => a === "a" && b === "c")).toMatchObject({ aToB: 500, bToA: 500 });
  expect(run.summary.links.starvedSlots).toBe(1000);
});

it("takes the packet rate from the bit rate and the packet's real size", async () => {
  // 12 bytes of header, 350 of vector and 64 of payload are 3408 bits.
  const run = await emulate("three-cars", ["--set", "radio.bitRate=34080"]);
  expect(run.vehicles()[0].fromRamp).toBe(400);
});
