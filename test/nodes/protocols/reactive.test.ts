import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { SMALL } from "../../support/scenarios.js";
import { resultsOf, scratch, succeed } from "../../support/twohop.js";

const ROAD = { ...SMALL, duration: 150, radio: { range: 100, packetRate: 30, loss: 0.1 } };
const GENERATIONS = { content: { ...SMALL.content, code: { name: "uniform", generation: 32 } } };

// What twohop/protocols exports makes no promise, and so is asked about every slot.
it.each([
  ["cartorrent", "cartorrent", {}],
  ["epidemic", "epidemic", {}],
  ["network-coding", "networkCoding", {}],
  ["network-coding", "networkCoding", GENERATIONS],
])("%s keeps its promise of being reactive (%#)", async (name, exported, keys) => {
  const cwd = scratch({
    "s.json": { ...ROAD, ...keys },
    "asked.ts": `export { ${exported} as default } from "twohop/protocols";`,
  });
  const [skipped, asked] = await Promise.all(
    [name, "asked.ts"].map(async (protocol, out) => {
      await succeed(["run", "s.json", "--protocol", protocol, "--log", "packets", "--out", `${out}`], { cwd });
      return readRun(join(cwd, `${out}`));
    }),
  );
  expect(skipped.summary.packets.fromVehicles).toBeGreaterThan(100);
  expect(skipped.summary.links.starvedSlots).toBeGreaterThan(100);
  expect(resultsOf(skipped)).toEqual(resultsOf(asked));
});
