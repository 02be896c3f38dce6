// A run warns where its answer would mislead, and nowhere else.
import { expect, it } from "vitest";
import { tableOf } from "../../support/traces.js";
import { scratch, twohop } from "../../support/twohop.js";

/** Nodes that stand still for 3 s, at these distances along a line. */
const standing = (...places) =>
  tableOf(places.flatMap((x, index) => [0, 3].map((time) => [`n${index}`, time, 1000 + x, 1000])));
const TRACE = { traffic: { trace: { file: "t.csv", units: "m", maxGap: 100 } } };

async function warningsOf(keys, files) {
  const cwd = scratch({ "s.json": { ...TRACE, ...keys }, ...files });
  const { code, stderr } = await twohop(["run", "s.json", "--no-payload"], { cwd });
  expect(code, stderr).toBe(0);
  return stderr.split("\n").filter(Boolean);
}

// The signal has 20 - 47.86 dBm at 1 m, and a radio locks on at -82 dBm: 10^(54.14 / 30) is 63.8 m. At 27 Mb/s a frame
// needs 17.34 dB over the noise of -97 dBm: 10^(51.8 / 30) is 53.3 m.
it.each([
  [{ range: 5000 }, "64 m"],
  [{ range: 100, bitRate: 27e6 }, "53 m"],
  [{ range: 200, propagation: { exponent: 3, nakagami: 1 } }, "64 m"],
  [{ range: 100, propagation: { exponent: 3, nakagami: 1 } }, undefined],
  [{ range: 80 }, undefined],
])("gives the signal's reach where the range is far beyond it: %j", async (keys, reach) => {
  const radio = { channel: "802.11p", propagation: { exponent: 3 }, ...keys };
  const warnings = await warningsOf({ radio, road: { infostations: [[1000, 1000]] } }, { "t.csv": standing(20) });
  expect(warnings).toEqual(
    reach ? [expect.stringContaining(`far beyond the signal's reach, which is about ${reach}`)] : [],
  );
});

const protocolOf = (body) => `export default { name: "p", vehicle(node) { let seen = false; ${body} } };`;
const FLOOD = protocolOf(`if (node.id === "n0") node.after(1.0137, () => { seen = true; node.broadcast(1); });
  return { onMessage() { if (!seen) node.after(0.001, () => node.broadcast(1)); seen = true; } };`);
const BEACONS = "node.after(node.random(), () => node.every(0.47, () => node.broadcast({ time: node.time })));";
const LATENCY = protocolOf(
  `${BEACONS} return { onMessage: ({ time }) => node.observe("ms", 1000 * (node.time - time)) };`,
);
const COUNTING = protocolOf(`${BEACONS} return { onMessage(message, link) {
  seen = node.time; node.observe("metres", 100); if (message.time) link.send({}); } };`);
const CHAIN = { "t.csv": standing(0, 150, 300, 450) };

// A frame takes about 0.2 ms, and a node then waits for the end of the step.
it.each([
  ["a flood", FLOOD, 0.1, "the time in which messages are passed on"],
  ["a flood", FLOOD, 0.0001, undefined],
  ["a beacon's latency", LATENCY, 0.1, "a latency that the protocol observes"],
  ["a study that only sends beacons, and answers them", COUNTING, 0.1, undefined],
])("says whether the step sets the result of %s (%#)", async (_, source, step, cause) => {
  const keys = { step, protocol: "p.ts", radio: { channel: "802.11p" } };
  const expected = cause ? [expect.stringMatching(`The step of 100 ms sets this result.* ${cause}`)] : [];
  expect(await warningsOf(keys, { ...CHAIN, "p.ts": source })).toEqual(expected);
});

// Each of three hops takes 8.3 ms, and then waits for the end of the step.
it.each([
  [0.1, 1],
  [0.001, 0],
])("says whether a step of %d s sets the time of a relayed message", async (step, warnings) => {
  const content = { files: [{ size: 1000, source: "n0", for: "n3", at: 1 }] };
  const keys = { step, protocol: "epidemic", radio: { bitRate: 2e6 }, content };
  expect(await warningsOf(keys, CHAIN)).toEqual(Array(warnings).fill(expect.stringContaining("the download times")));
});

it.each(["two-hop", "p.ts"])("says that %s distributes nothing without an infostation", async (protocol) => {
  const warnings = await warningsOf({ protocol }, { ...CHAIN, "p.ts": protocolOf("return {};") });
  expect(warnings).toEqual([expect.stringContaining("There is no infostation")]);
});
