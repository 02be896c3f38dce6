import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { run } from "../../../index.js";
import { LIMITS } from "../../../src/base/limits.js";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { readScenario } from "../../../src/scenario/loading/source.js";
import { ROOT, scratch, twohop } from "../../support/twohop.js";

const load = (text) => loadScenario(readScenario(join(scratch({ "s.yaml": text }), "s.yaml"))).scenario;
const laughs = (wrap) =>
  [
    "a0: &a0 {x: 1}",
    ...Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} ${wrap(Array(9).fill(`*a${n}`).join())}`),
  ].join("\n");

it.each([
  ["content: { size: 513 MiB }", "content.size: must be at most 512 MiB"],
  ["content: { blockSize: 2 MiB }", "content.blockSize: must be at most 1 MiB"],
  ["traffic: { rate: 1e6 }", "traffic.rate: brings about"],
  ["duration: 1e9", "duration: must be within"],
  ["{ duration: 200 d, step: 10 us, traffic: { rate: 0.001 } }", "step: cuts the run into more than"],
  ["radio: { bitRate: 1e15 }", "radio.bitRate: gives over"],
  [`road: { infostations: [${Array(10_001).fill(1)}] }`, "road.infostations: may have at most 10000 entries"],
  [laughs((aliases) => `[${aliases}]`), "aliases add over 10000 values"],
  [laughs((aliases) => `{<<: [${aliases}]}`), "aliases add over 10000 values"],
  [`seed: ${"[".repeat(1e6)}`, "nested over the limit of 100 deep"],
  [`#${" ".repeat(2 ** 24)}`, "larger than the limit of 16 MiB"],
])("refuses input past a limit (%#)", (text, message) => {
  expect(() => load(text)).toThrow(message);
});

it("takes the aliases that people write", () => {
  const vehicles = `traffic:\n  vehicles:\n    - &car { velocity: 20 }\n${"    - { <<: *car, enter: 1 }\n".repeat(500)}`;
  expect(load(vehicles).traffic.vehicles).toHaveLength(501);
});

it.runIf(process.platform !== "win32")("stops reading a scenario that has no end", () => {
  expect(() => readScenario("/dev/zero")).toThrow("larger than the limit");
});

it("points to LT where the uniform code is impractical", async () => {
  const { code, stderr } = await twohop(["run", "movie", "--set", "content.code=uniform"]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/content.code: the uniform code is impractical .* Use lt/)]);
});

it("warns before a run that will not fit in memory, and not before one that will", async () => {
  const warningsOf = async (set) => {
    const [warnings, controller] = [[], new AbortController()];
    const stop = () => controller.abort();
    const options = { set, processes: 1, out: join(scratch(), "out"), signal: controller.signal, onProgress: stop };
    await run("movie", { ...options, onWarning: (warning) => stop(warnings.push(warning)) }).catch((error) =>
      expect(error.name).toBe("Interrupted"),
    );
    return warnings;
  };
  expect(await warningsOf({ "traffic.rate": 1000 })).toEqual([
    expect.stringMatching(/may need about \d+.\d GB .* --no-payload/),
  ]);
  expect(await warningsOf({ "content.size": "1 MiB" })).toEqual([]);
});

it("states every limit in the docs", () => {
  const page = readFileSync(join(ROOT, "docs/limits.md"), "utf8");
  const spellings = (value) => [value.toLocaleString("en"), `${value / 2 ** 20} MiB`];
  const missing = Object.entries(LIMITS).filter(
    ([, value]) => !spellings(value).some((text) => page.includes(`| ${text} `)),
  );
  expect(missing).toEqual([]);
});
