import { expect, it } from "vitest";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { overridesOf } from "../../../src/scenario/loading/overrides.js";
import { readScenario } from "../../../src/scenario/loading/source.js";

const load = (radio, content = {}) => loadScenario(readScenario({ radio: { channel: "802.11p", ...radio }, content }));

it("fills in 802.11p's defaults, also over the default scenario's packet rate", () => {
  const expected = { channel: "802.11p", bitRate: 6e6, power: 20, propagation: "disc" };
  expect(load({}).scenario.radio).toMatchObject(expected);
  expect(loadScenario(readScenario(), overridesOf({ "radio.channel": "802.11p" })).scenario.radio).toMatchObject(
    expected,
  );
  expect(
    load({ power: "-3 dBm", propagation: { referenceLoss: "50 dB", nakagami: 0.5 } }).scenario.radio,
  ).toMatchObject({
    power: -3,
    propagation: { model: "log-distance", exponent: 2, referenceLoss: 50, nakagami: 0.5 },
  });
});

it.each([
  [{ bitRate: "5 Mb/s" }, {}, "radio.bitRate: 802.11p has only 3, 4.5, 6, 9, 12, 18, 24, 27 Mb/s"],
  [{ packetRate: 50 }, {}, "radio.packetRate: 802.11p has no packet rate"],
  [{ power: "100 mW" }, {}, 'radio.power: "mW" is not a unit of power'],
  [{ propagation: { nakagami: 0.4 } }, {}, "radio.propagation.nakagami: must be from 0.5"],
  [{ propagation: { model: "disc", nakagami: 1 } }, {}, "nakagami: needs model: log-distance"],
  // 2,225 bytes cut a MiB into 472 blocks, whose vector has 59. With the header that is 2,296.
  [
    {},
    { blockSize: 4096 },
    "content.blockSize: makes packets of 4140 B with header and vector, and an 802.11 frame holds 2296. Use at most 2225 B",
  ],
  [{}, { size: "30 MiB", blockSize: 2048 }, "Use content.code: lt"],
])("refuses %j with %j", (radio, content, message) => {
  expect(() => load(radio, content)).toThrow(message);
});

it("warns of keys that another channel has no use for", () => {
  expect(load({ channel: "shared", power: 10 }).warnings).toEqual([
    expect.stringContaining("radio.power has no effect on the shared channel"),
  ]);
});
