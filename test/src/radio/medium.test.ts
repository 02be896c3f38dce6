// The 802.11p medium alone. At 6 Mb/s a frame of 1,100 bytes takes 40 + 8 * ceil((22 + 8 * 1136) / 48) = 1,560 µs.

import { readFileSync } from "node:fs";
import fc from "fast-check";
import jStat from "jstat";
import { describe, expect, it } from "vitest";
import { randomStream } from "../../../src/base/random.js";
import { Obstacles } from "../../../src/map/buildings/obstacles.js";
import { positionAt } from "../../../src/mobility/mobility.js";
import { FrameKind } from "../../../src/radio/air/frames.js";
import { ackTime, ErrorCurve, frameTime } from "../../../src/radio/air/phy.js";
import { Dot11pMedium } from "../../../src/radio/dot11p/medium.js";
import { fade } from "../../../src/radio/space/propagation.js";

const FREE_SPACE = { model: "log-distance", exponent: 2, referenceLoss: 47.86 };
const { packet, message, toAll } = FrameKind;
const linkOf = (a, b) => 100 * Math.min(a, b) + Math.max(a, b);
const micros = (seconds) => Math.round(1e6 * seconds);

const equipped = (range) => ({ role: { receivesPackets: true }, radios: [{ radio: 0, range }] });

/** Stations at these places, all linked until `close`. */
function mediumOf(places, radio = {}, { seed = 1, close = 1000, obstacles } = {}) {
  const keys = { channel: "802.11p", bitRate: 6e6, power: 20, range: 200, propagation: "disc", ...radio };
  const nodes = places.map((place, number) => {
    const track = [[0, ...[place, 0].flat().slice(0, 2)]];
    return {
      kind: "vehicle",
      number,
      id: `n${number}`,
      start: 0,
      leave: 1000,
      measured: true,
      track,
      ...equipped(keys.range),
    };
  });
  const medium = new Dot11pMedium({
    seed,
    number: 0,
    radio: keys,
    positions: "tracks",
    obstacles,
    watched: nodes.map(({ id }) => id),
  });
  const grants = nodes.flatMap((a) =>
    nodes
      .slice(a.number + 1)
      .map((b) => ({ link: linkOf(a.number, b.number), radio: 0, open: 0, close, ends: [a, b] })),
  );
  medium.add({ nodes, legs: [], grants, end: Infinity });
  let count = 0;
  const send = (from, to, at, { bytes = 1100, kind = to === "all" ? toAll : packet, urgent = false } = {}) =>
    medium.submit([from, count++, kind, to === "all" ? 0 : linkOf(from, to), bytes, at, urgent, true]);
  return Object.assign(medium, { send });
}

const sent = (outcomes) => outcomes.filter(([type]) => type === "sent");
const reaches = (outcomes, from, to) =>
  sent(outcomes).filter((outcome) => outcome[1] === from && outcome[6].includes(linkOf(from, to)));

describe("timing", () => {
  it("follows the standard at each rate", () => {
    const rates = [3, 4.5, 6, 9, 12, 18, 24, 27].map((rate) => 1e6 * rate);
    expect(rates.map((rate) => frameTime(1100, rate))).toEqual([3080, 2072, 1560, 1056, 800, 552, 424, 384]);
    expect(rates.map(ackTime)).toEqual([88, 88, 64, 64, 56, 56, 56, 56]);
  });

  it("sends after DIFS on an idle channel, and is acknowledged after SIFS", () => {
    const medium = mediumOf([0, 100]);
    medium.send(0, 1, 1);
    expect(medium.runUntil(2)).toEqual([
      ["sent", 0, 0, 1.001618, 1, 1, [1]],
      ["done", 0, 0, 1.001714, true],
    ]);
    const [[, , , quality]] = medium.runUntil(1000);
    expect(quality).toMatchObject({ attempts: 1, collisions: 0, faded: 0, peerAttempts: 0 });
    // Each sends one frame, and notices the other's 4 µs late.
    expect(medium.totals.busy).toBe((2 * (1560 + 64) - 8) / 2e9);
  });

  it("doubles the window for each of seven attempts", () => {
    const medium = mediumOf([0, 201]);
    for (let frame = 0; frame < 3000; frame++) medium.send(0, 1, 0);
    const attempts = sent(medium.runUntil(999));
    expect([attempts.length, medium.totals.unacknowledged, medium.totals.faded]).toEqual([21_000, 3000, 21_000]);
    const slots = attempts.slice(1).map((one, index) => (micros(one[3] - attempts[index][3]) - 1560 - 85 - 58) / 13);
    for (const [stage, window] of [31, 63, 127, 255, 511, 1023, 15].entries()) {
      const drawn = slots.filter((_, index) => index % 7 === stage);
      expect(drawn.every(Number.isInteger)).toBe(true);
      expect([Math.min(...drawn) < window / 100, Math.max(...drawn) > 0.99 * window]).toEqual([true, true]);
      expect(Math.max(...drawn)).toBeLessThanOrEqual(window);
    }
  });

  /** The least time from the end of the others' frames to the start of station 0's, over many backoffs. */
  function leastWait(places, others) {
    const medium = mediumOf(places, { propagation: FREE_SPACE, range: 5000 });
    for (let round = 1; round <= 200; round++) {
      others(medium, round);
      medium.send(0, "all", round + 0.001);
    }
    const own = sent(medium.runUntil(999)).filter(([, node]) => node === 0);
    return Math.min(...own.map(([, , , time]) => micros(time % 1) - 1560 - 1618));
  }

  it("waits DIFS after a broadcast, the NAV after another's unicast, and EIFS after an error", () => {
    expect(leastWait([0, 100], (medium, at) => medium.send(1, "all", at))).toBe(58);
    // The acknowledgement comes from 900 m, too far to be sensed.
    expect(leastWait([0, 450, 900], (medium, at) => medium.send(1, 2, at))).toBe(32 + 64 + 58);
    const spoil = (medium, at) => {
      medium.send(1, "all", at);
      medium.send(2, "all", at + 0.0005, { bytes: 500 });
    };
    expect(leastWait([0, 400, -400], spoil)).toBe(178);
  });

  it.each([
    ["voice", 2, 3],
    ["video", 3, 7],
    ["best-effort", 6, 15],
    ["background", 9, 15],
  ])("lets the class %s wait SIFS and %d slots, and draw from a window of %d", (access, slots, window) => {
    const medium = mediumOf([0, 100], { access });
    for (let frame = 0; frame < 500; frame++) medium.send(0, "all", 0);
    const ends = sent(medium.runUntil(999)).map(([, , , time]) => time);
    // With the two bytes for the quality of service, the frame takes 40 + 8 * ceil((22 + 8 * 1138) / 48) = 1,568 µs.
    const gaps = new Set(ends.slice(1).map((end, index) => micros(end - ends[index]) - 1568));
    expect(gaps).toEqual(new Set(Array.from({ length: window + 1 }, (_, drawn) => 32 + 13 * (slots + drawn))));
  });

  it("senses the sum of signals that are each too weak", () => {
    // From 900 m a signal has -86.9 dBm, and two have -83.9.
    const both = (medium, at) => [1, 2].map((node) => medium.send(node, "all", at));
    expect(leastWait([0, 900, -900], both)).toBe(58);
    expect(leastWait([0, 900], (medium, at) => medium.send(1, "all", at))).toBeLessThan(0);
  });
});

describe("reception", () => {
  /** Who gets through to station 0, when each of the others broadcasts after this many microseconds. */
  function heard(places, delays, radio = { propagation: FREE_SPACE, range: 5000 }) {
    const medium = mediumOf([0, ...places], radio);
    for (const [index, delay] of delays.entries()) medium.send(index + 1, "all", 1 + delay / 1e6);
    const outcomes = medium.runUntil(2);
    return places.map((_, index) => reaches(outcomes, index + 1, 0).length);
  }

  it("loses both of a hidden pair's frames if they overlap at all", () => {
    expect(heard([-150, 150], [0, 1500], {})).toEqual([0, 0]);
    expect(heard([-150, 150], [0, 1560], {})).toEqual([1, 1]);
  });

  it("captures the stronger of two that start together, and never leaves a frame for a later one", () => {
    expect(heard([-450, 20], [0, 3])).toEqual([0, 1]);
    expect(heard([-100, 140], [0, 0])).toEqual([0, 0]);
    expect(heard([-500, 240], [0, 100])).toEqual([0, 0]);
    expect(heard([-500, 240], [100, 0])).toEqual([0, 1]);
  });

  it("locks on at -82 dBm, which is 509 m", () => {
    expect([heard([508], [0]), heard([510], [0])]).toEqual([[1], [0]]);
  });

  it("locks on at another sensitivity, and not under more noise", () => {
    // -88 dBm is reached at 1,016 m. At 400 m the signal has -79.9 dBm, which is under 4 dB above the noise.
    const keys = (more) => ({ propagation: FREE_SPACE, range: 5000, ...more });
    const sensitive = keys({ sensitivity: -88, noise: -110 });
    expect([heard([1015], [0], sensitive), heard([1017], [0], sensitive)]).toEqual([[1], [0]]);
    expect([heard([400], [0], keys({ noise: -90 })), heard([400], [0], keys({ noise: -83 }))]).toEqual([[1], [0]]);
  });

  it.each([300, 509, 1500])("delivers under shadowing at %d m as the normal distribution says", (metres) => {
    const medium = mediumOf([0, metres], { propagation: { ...FREE_SPACE, shadowing: 6 }, range: 5000 });
    for (let frame = 0; frame < 10_000; frame++) medium.send(0, "all", 0);
    const share = reaches(medium.runUntil(999), 0, 1).length / 10_000;
    const expected = 1 - jStat.normal.cdf(-82, 20 - 47.86 - 20 * Math.log10(metres), 6);
    expect(Math.abs(share - expected)).toBeLessThan(3.3 * Math.sqrt((expected * (1 - expected)) / 10_000));
  });

  it("lets a wall shield a receiver from interference, and a sender from the carrier", () => {
    const ring = JSON.parse("[[-60, -50], [-40, -50], [-40, 50], [-60, 50]]");
    const obstacles = new Obstacles([{ name: "", rings: [ring] }]);
    const through = (buildings, places, delay) => {
      const medium = mediumOf(places, { propagation: FREE_SPACE, range: 5000, buildings }, { obstacles });
      medium.send(1, "all", 1);
      medium.send(2, "all", 1 + delay);
      const outcomes = medium.runUntil(2);
      return [reaches(outcomes, 1, 0).length, micros(sent(outcomes).find(([, node]) => node === 2)[3] - 1)];
    };
    const loss = { perWall: 9, perMetre: 0.4 };
    expect([through("ignore", [0, 100, -100], 0)[0], through(loss, [0, 100, -100], 0)[0]]).toEqual([0, 1]);
    expect(through(loss, [0, 100, -100], 500e-6)).toEqual([1, 500 + 58 + 1560]);
    expect(through("ignore", [0, 100, -100], 500e-6)[1]).toBeGreaterThanOrEqual(2 * (58 + 1560));
  });

  it("sums interference", () => {
    // The signal has -79.9 dBm, and each interferer -85.9.
    const places = [400, -800, [0, 800], [0, -800]];
    expect(heard(places, [0, 100])[0]).toBe(1);
    expect(heard(places, [0, 100, 100, 100])[0]).toBe(0);
  });

  it("has error curves within 0.035 of ns-3's tables", () => {
    const tables = JSON.parse(readFileSync(new URL("../../fixtures/ns3-errors.json", import.meta.url), "utf8"));
    expect(Object.keys(tables)).toHaveLength(8);
    for (const [rate, points] of Object.entries(tables)) {
      for (const [decibels, failed] of points) {
        const errors = new ErrorCurve(1e6 * rate).errors(10 ** (decibels / 10), (8 * 1458) / rate);
        expect(Math.abs(1 - Math.exp(-errors) - failed)).toBeLessThan(0.035);
      }
    }
  });

  it.each([0.5, 1, 1.7, 3, 20])("fades by the gamma distribution at m = %d", (m) => {
    const random = randomStream(1, "test");
    const draws = Float64Array.from({ length: 20_000 }, () => fade(m, random)).sort();
    const distance = draws.reduce(
      (most, x, n) => Math.max(most, Math.abs(jStat.gamma.cdf(x, m, 1 / m) - n / 20_000)),
      0,
    );
    // Kolmogorov's bound at 0.1%.
    expect(distance).toBeLessThan(1.95 / Math.sqrt(20_000));
  });

  it("delivers under Rayleigh fading as the formula says, and blames no collision", () => {
    const medium = mediumOf([0, 400], { propagation: { ...FREE_SPACE, exponent: 2.1, nakagami: 1 }, range: 500 });
    for (let frame = 0; frame < 10_000; frame++) medium.send(0, "all", 0);
    const share = reaches(medium.runUntil(999), 0, 1).length / 10_000;
    const mean = 20 - 47.86 - 21 * Math.log10(400);
    expect(Math.abs(share - Math.exp(-(10 ** ((-82 - mean) / 10))))).toBeLessThan(3.3 * Math.sqrt(0.25 / 10_000));
    expect(medium.totals.byDistance).toEqual([
      { from: 400, to: 425, attempts: 10_000, collisions: 0, faded: Math.round(10_000 * (1 - share)) },
    ]);
  });
});

describe("queues", () => {
  it("let no bad link hold up another", () => {
    const medium = mediumOf([0, 100, 300], {}, { close: 1 });
    medium.send(0, 2, 0, { kind: message, urgent: true });
    medium.send(0, 1, 0);
    const outcomes = sent(medium.runUntil(2));
    expect(outcomes.findIndex(([, , frame]) => frame === 1)).toBe(7);
    expect(outcomes.length).toBeGreaterThan(100);
  });

  const frames = fc.array(
    fc.record({
      from: fc.nat(3),
      to: fc.integer({ min: 1, max: 3 }),
      at: fc.nat(200).map((ms) => ms / 1000),
      kind: fc.constantFrom(packet, message, message, toAll),
      bytes: fc.integer({ min: 13, max: 2296 }),
      urgent: fc.boolean(),
    }),
    { maxLength: 60, size: "max" },
  );
  const POOR = [[0, 300, 500, 650], { propagation: { ...FREE_SPACE, nakagami: 0.7 }, range: 700 }];
  const requestsOf = (list) =>
    list
      .toSorted((one, other) => one.at - other.at)
      .map(({ from, to, at, kind, bytes, urgent }, n) => [
        from,
        n,
        kind,
        linkOf(from, (from + to) % 4),
        bytes,
        at,
        urgent,
      ]);

  it("deliver each link's messages once and in order: all, or until it closes", () => {
    fc.assert(
      fc.property(frames, fc.nat(), fc.constantFrom(0.15, 1000), (list, seed, close) => {
        const [medium, requests] = [mediumOf(...POOR, { seed, close }), requestsOf(list)];
        for (const request of requests) medium.submit(request);
        const arrived = sent(medium.runUntil(1000)).filter((outcome) => outcome[6].length > 0);
        for (const [from, , , link] of requests) {
          const wanted = requests.flatMap((r) => (r[0] === from && r[3] === link && r[2] === message ? [r[1]] : []));
          const got = arrived.map(([, , frame]) => frame).filter((frame) => wanted.includes(frame));
          expect(got).toEqual(close === 1000 ? wanted : wanted.slice(0, got.length));
        }
      }),
    );
  });

  it("give the same outcomes whichever node is submitted first, and however time is cut", () => {
    fc.assert(
      fc.property(frames, fc.nat(), (list, seed) => {
        const [one, other, requests] = [mediumOf(...POOR, { seed }), mediumOf(...POOR, { seed }), requestsOf(list)];
        for (const request of requests) one.submit(request);
        for (const request of requests.toSorted((a, b) => b[0] - a[0])) other.submit(request);
        expect([0.0101, 0.05, 0.13, 1000].flatMap((time) => other.runUntil(time))).toEqual(one.runUntil(1000));
      }),
    );
  });
});

it("reaches, on a disc, just those that are in range as each frame starts, however they move and come and go", () => {
  const point = fc.tuple(fc.integer({ min: -300, max: 300 }), fc.integer({ min: -100, max: 100 }));
  const mover = fc.record({
    points: fc.tuple(point, point, point),
    start: fc.constantFrom(0, 0.5),
    leave: fc.constantFrom(1.3, 2),
  });
  fc.assert(
    fc.property(point, fc.array(mover, { minLength: 1, maxLength: 4 }), (origin, movers) => {
      const nodes = [{ points: [origin, [0, 0], origin], start: 0, leave: 2 }, ...movers].map(
        ({ points, start, leave }, number) => {
          const track = points.map((place, n) => [[start, 0.8, leave][n], ...place]);
          return { kind: "vehicle", number, id: `n${number}`, start, leave, measured: true, track, ...equipped(200) };
        },
      );
      const radio = { channel: "802.11p", bitRate: 6e6, power: 20, range: 200, propagation: "disc" };
      const medium = new Dot11pMedium({ seed: 1, number: 0, radio, positions: "tracks" });
      const outcomes = [0, 0.5].flatMap((start) => {
        const added = nodes.filter((node) => node.start === start);
        const grants = added.flatMap((node) =>
          node.number ? { link: node.number, radio: 0, open: start, close: node.leave, ends: [nodes[0], node] } : [],
        );
        medium.add({ nodes: added, legs: [], grants, end: Infinity });
        for (let frame = 100 * start; frame < (start ? 199 : 50); frame++)
          medium.submit([0, frame, toAll, 0, 1100, (frame + 0.5) / 100, true, true]);
        return sent(medium.runUntil(start ? 2 : 0.5));
      });
      expect(outcomes).toHaveLength(199);
      for (const [, , , end, , , reached] of outcomes) {
        const time = end - 1556e-6;
        const [own, ...others] = nodes.map(({ track }) => positionAt(track, time));
        const expected = nodes
          .slice(1)
          .filter(
            ({ start, leave }, n) =>
              start < time && end < leave && Math.hypot(others[n].x - own.x, others[n].y - own.y) <= 200,
          );
        expect(reached.toSorted()).toEqual(expected.map(({ number }) => number));
      }
    }),
    { numRuns: 60 },
  );
});
