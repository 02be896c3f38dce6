// The expected values are the paper's, or are worked out by hand from its formulas.
import { expect, it } from "vitest";
import { predict } from "../../../index.js";
import { meanExcess, spanProbability } from "../../../src/theory/packets-needed.js";
import { emulate, json, succeed, twohop } from "../../support/twohop.js";

const rounded = (values, digits) => values.map((value) => Number(value.toFixed(digits)));
const breaks = (set) => predict("reference", { set }).caveats.map(({ assumption }) => assumption);

it("gives Lemma 1 and Theorems 3 and 4", async () => {
  const { classes, throughput, vehiclesOnRoad, systemThroughput, caveats } = await json(["predict", "reference"]);
  expect(
    rounded(
      classes.map((one) => one.throughput),
      2,
    ),
  ).toEqual([17.39, 18.22, 18.78, 17.39, 18.22, 18.78]);
  expect(
    rounded(
      classes.map((one) => one.encounters),
      2,
    ),
  ).toEqual([50, 43.33, 41.11, 50, 43.33, 41.11]);
  expect(rounded(classes[0].encountersByClass, 3)).toEqual([0, 1.667, 2.778, 16.667, 15, 13.889]);
  expect(classes[0].packetsPerSegment).toBeCloseTo(17.3889 * 500, 1);
  expect(rounded([throughput, vehiclesOnRoad, systemThroughput / vehiclesOnRoad], 2)).toEqual([18.13, 41.11, 18.13]);
  expect(caveats).toEqual([]);
});

it("gives every class the same under the range window", () => {
  const { classes } = predict("reference", { set: { "radio.window": "range" } });
  expect(
    new Set(
      rounded(
        classes.map((one) => one.throughput),
        2,
      ),
    ),
  ).toEqual(new Set([43.11]));
});

it("gives Theorem 5", () => {
  const uniform = predict("reference", { set: { "traffic.speeds": { min: 20, max: 35 } } });
  expect(uniform.meanInverseSpeed / (Math.log(35 / 20) / 15)).toBeCloseTo(1, 5);
  for (const { throughput } of [uniform, ...uniform.classes]) expect(throughput).toBeCloseTo(19.654, 3);
  // For a narrow normal, E[1/V] = (1 + s^2/m^2 + 3 s^4/m^4 + ...) / m.
  const speeds = { distribution: "normal", min: 20, max: 40, mean: 30, deviation: 1.5 };
  expect(30 * predict({ traffic: { speeds } }).meanInverseSpeed).toBeCloseTo(1 + 0.05 ** 2 + 3 * 0.05 ** 4, 5);
});

it("counts one infostation a segment, and two classes of one velocity as one", () => {
  const set = {
    "road.infostations": [0, 2500, 5000, 7500, 10_000],
    "traffic.classes": [{ velocity: 20 }, { velocity: 20 }],
  };
  expect(predict("reference", { set })).toMatchObject({ segment: 2500, throughput: 4, fromVehicles: 0 });
});

it("gives the packets needed, and the time that follows", () => {
  const set = {
    "content.size": 10_000,
    "content.blockSize": 1,
    "content.code": { name: "lt", c: 0.2, decoder: "peeling" },
  };
  const { packetsNeeded, downloadTime } = predict("reference", { set, failure: 0.05 });
  // 2 * 244.12 * log2(244.12 / 0.05) = 5982.6
  expect(packetsNeeded).toMatchObject({ uniform: 10_005, lt: 15_983, soliton: { spike: 41 } });
  expect(packetsNeeded.ltByNormaliser / 10_000).toBeCloseTo(1.312, 3);
  expect(downloadTime).toEqual({
    packets: 15_983,
    paper: expect.closeTo(15_983 / 18.13, 0),
    fromRamp: null,
    mean: null,
  });
  expect(rounded([spanProbability(1000, 0), meanExcess(1000)], 4)).toEqual([0.2888, 1.6067]);
  // The ramp takes 20 s and gives 1000 of the 2055 packets. Oncoming vehicles bring 12.5 a second.
  const twoWay = predict("reference", { set: { "traffic.classes": [{ velocity: 20 }, { velocity: -20 }] } });
  expect(twoWay.downloadTime.fromRamp).toBeCloseTo(20 + 1055 / 12.5, 6);
  expect(twoWay.downloadTime.mean).toBeCloseTo(20 + 1049.607 / 12.5, 3);
});

it.each([
  [{ "road.rampSpeed": 10.1 }, ["stock"]],
  [{ "road.infostations": [0] }, ["stock"]],
  [{ "radio.packetRate": 0.9 }, ["whole packets"]],
  [{ "road.length": 2000 }, ["road ends"]],
  [{ protocol: "epidemic" }, ["protocol"]],
  [{ "protocol.options.stopWhenDecoded": true }, ["protocol"]],
])("says what %j breaks", (set, expected) => {
  expect(breaks(set)).toEqual(expected);
});

it("refuses listed vehicles", async () => {
  const { code, stderr } = await twohop(["predict", "three-cars"]);
  expect([code, stderr]).toEqual([2, expect.stringContaining("the formulas are for Poisson arrivals")]);
});

it("stands beside a run's measurement only where it applies", async () => {
  const short = ["reference", "--no-payload", "--set", "duration=60", "--set", "content.size=64KiB"];
  expect((await succeed(["run", ...short])).stdout).toMatch(/Throughput .*\n +predicted +18.13/);
  expect((await succeed(["run", ...short, "--protocol", "direct"])).stdout).not.toContain("predicted");
  expect((await emulate("three-cars")).summary.prediction).toBeNull();
});
