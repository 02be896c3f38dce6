// Draws many small sweeps from a large stock of replications, and counts how often each interval holds the stock's value.
import { describe, expect, it } from "vitest";
import { predict } from "../../../index.js";
import { randomStream } from "../../../src/base/random.js";
import { pointResults } from "../../../src/study/sweep-results.js";
import { plainDownloadTimes } from "../../support/plain-highway.js";

const [STOCK, SWEEPS] = [1500, 1000];
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** As a sweep stores it. The packet counts stand in for any that rise and fall with the traffic. */
function replicationOf(times) {
  const decoded = times.filter(Number.isFinite);
  const mean = (values) => sum(values) / values.length || null;
  const rates = times.map((time) => 300 / Math.min(time, 150));
  const delivered = Math.round(sum(rates.map((rate) => 100 * rate)));
  return {
    rows: times.map((time, id) => ({ id, downloadTime: Number.isFinite(time) ? time : null })),
    summary: {
      vehicles: { measured: times.length, decoded: decoded.length },
      downloadTime: { mean: mean(decoded) },
      throughput: { mean: mean(rates), useful: mean(rates) },
      packets: {
        delivered,
        lost: 0,
        redundant: 0,
        afterDecoding: Math.round(sum(rates.map((rate) => Math.max(0, 100 * rate - 300)))),
      },
      links: { starvedSlots: 0 },
      control: { bytes: 0 },
      radio: { packetSize: 1 },
      content: {},
    },
  };
}

function figuresOf(pairs) {
  const points = ["first", "second"].map((name) => ({ labels: [name], prediction: null }));
  const summaries = [0, 1].map((side) => pairs.map((pair) => pair[side].summary));
  const plan = { kind: "comparison", keys: ["protocol"], points };
  const [first, { differences }] = pointResults(plan, summaries, ({ point, number }) => pairs[number][point].rows);
  const kinds = ["shareDecoded", "downloadTime", "throughput", "wasted"];
  return Object.fromEntries([
    ...[...kinds, "downloadTimeMedian", "downloadTimeP90"].map((name) => [name, first[name]]),
    ...kinds.map((name) => [`${name}Difference`, differences[name]]),
  ]);
}

describe.each([
  ["sparse traffic, where some never decode", 0.05],
  ["denser traffic, where hardly any fail", 0.1],
])("in %s", (_, rate) => {
  const random = randomStream(1, `coverage at ${rate}`);
  // The second protocol gains up to a fifth of the time on the highway, and saves some of those that fail.
  const helped = (time) =>
    Number.isFinite(time) ? 20 + (time - 20) * (1 - random.double() / 5) : random.double() < 0.3 ? 110 : time;
  const stock = Array.from({ length: STOCK }, () => plainDownloadTimes(random, rate, 600)).map((times) =>
    [times, times.map(helped)].map(replicationOf),
  );
  const truth = figuresOf(stock);

  it.each([5, 20])("covers the truth in 93 sweeps of 100, with %i replications", (replications) => {
    const sweeps = Array.from({ length: SWEEPS }, () =>
      figuresOf(Array.from({ length: replications }, () => stock[Math.floor(STOCK * random.double())])),
    );
    for (const [name, { mean }] of Object.entries(truth)) {
      const given = sweeps.map((figures) => figures[name]).filter(({ low }) => low !== null);
      const covered = given.filter(({ low, high }) => low <= mean && mean <= (high ?? Infinity));
      expect.soft(given.length, name).toBeGreaterThan(SWEEPS / 2);
      expect.soft(covered.length / given.length, name).toBeGreaterThanOrEqual(0.93);
      if (!name.endsWith("Difference")) expect(given.every(({ low }) => low >= 0)).toBe(true);
    }
  });
});

it("finds from geometry alone that bursts make the mean download time longer than predicted", () => {
  const random = randomStream(1, "bursts");
  const times = Array.from({ length: 400 }, () => plainDownloadTimes(random, 0.1, 1200))
    .flat()
    .filter(Number.isFinite);
  const short = { road: { length: 2000 }, radio: { packetRate: 10, window: "approach" }, content: { size: "300 KiB" } };
  const { downloadTime, downloadTimeCaveats } = predict(short);
  // The emulator's figure in docs/measures.md, whose standard error is 0.2 s, as is this one's.
  expect(Math.abs(sum(times) / times.length - 58.6)).toBeLessThan(1);
  expect(downloadTime.mean).toBeCloseTo(49.7, 1);
  expect(downloadTimeCaveats.map(({ assumption }) => assumption)).toContain("steady supply");
});
