import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { jsonSchema } from "../../../src/scenario/keys/schema.js";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { parseOverride } from "../../../src/scenario/loading/overrides.js";
import { bundledScenarios, readScenario } from "../../../src/scenario/loading/source.js";
import { ROOT, scratch } from "../../support/twohop.js";

function load(text, ...sets) {
  const source = readScenario(join(scratch({ "s.yaml": text }), "s.yaml"));
  return loadScenario(
    source,
    sets.map((set) => parseOverride(set, `--set ${set}`)),
  ).scenario;
}

it.each([
  ["radio:\n  rnage: 200", 's.yaml:2:3: radio.rnage: unknown key. Did you mean "range"?'],
  ["range: 200", "s.yaml:1:1: range: unknown key here. It belongs in radio: {range}"],
  ["radio:\n  range: -5", "s.yaml:2:3: radio.range: must be above 0, but is -5"],
  ["radio:\n  window: aproach", 'radio.window: "aproach" is not a choice. Did you mean "approach"?'],
  ["road:\n  length: 1,5 km", 's.yaml:2:3: road.length: "1,5 km" is ambiguous'],
  ["road: { length: 1,5 km }", "write its decimals with a point"],
  ["road:\n\tlength: 5", "s.yaml:2:1: YAML is indented with spaces, not tabs"],
  ["seed: 1\nseed: 2", "s.yaml:2:1: this key is given twice"],
  ["road: { infostations: [0, 6 km] }", "road.infostations[1]: 6000 m is beyond the end of the road"],
  ["radio: { packetRate: 5, bitRate: 6 Mb/s }", "radio.bitRate: cannot stand beside radio.packetRate"],
  ["traffic:\n  vehicles:\n    - { id: a }", "s.yaml:3:7: traffic.vehicles[0].velocity: is missing"],
  ["traffic: { vehicles: [{ id: a, velocity: 1 }, { id: a, velocity: 2 }] }", 'another node is already called "a"'],
  ["traffic: { classes: [{ velocity: 0 }] }", "never leaves the road"],
  ["content: { file: nothing.bin }", "nothing.bin: no such file or folder"],
  ["content: { size: 64 MiB, blockSize: 16 }", "content.blockSize: cuts the content into 4194304 blocks"],
  ["content: { code: { c: 0.1 } }", "content.code.c: belongs to the LT code"],
  ["- 1", "the scenario: must be a set of keys"],
])("refuses %j", (text, message) => {
  expect(() => load(text)).toThrow(message);
});

describe("a file as people save it", () => {
  const text = "# Straße\nradio:\n  range: 0.3 km\n";
  it.each([
    ["a byte-order mark", `\uFEFF${text}`],
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["UTF-16LE", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["UTF-16BE", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
    ["a comment in Latin-1", Buffer.from(text, "latin1")],
    ["JSON", '{\n\t"radio": {"range": 300}\n}'],
  ])("reads with %s", (_, bytes) => {
    expect(load(bytes).radio.range).toBe(300);
  });
});

it("keeps an id as it is written", () => {
  expect(load("traffic: { vehicles: [{ id: 007, velocity: 1 }] }").traffic.vehicles[0].id).toBe("007");
});

it("lets --set reach into lists and names, and drop a rival key", () => {
  const text = "traffic: { classes: [{ velocity: 1 }] }\nradio: { packetRate: 5 }\ncontent: { code: lt }";
  const scenario = load(text, "traffic.classes[0].velocity=72km/h", "radio.bitRate=1kb/s", "content.code.c=0.2");
  expect(scenario.traffic.classes).toEqual([{ velocity: 20, share: 1 }]);
  expect(scenario.radio.bitRate).toBe(1000);
  expect(scenario.radio).not.toHaveProperty("packetRate");
  expect(scenario.content.code).toMatchObject({ name: "lt", c: 0.2 });
});

it("blames --set for its own mistake", () => {
  expect(() => load("", "radio.range=far")).toThrow(/^--set radio.range=far: radio.range: "far" is not a length/);
});

it("shows the true defaults in the starter", () => {
  expect(loadScenario(readScenario("starter")).scenario).toEqual(load(""));
});

describe("scenarios/schema.json", () => {
  const schema = JSON.parse(readFileSync(join(ROOT, "scenarios/schema.json"), "utf8"));
  const valid = new Ajv({ allowUnionTypes: true }).compile(schema);

  it("is the validator's own: run npm run schema", () => {
    expect(schema).toEqual(jsonSchema());
  });

  it.each(bundledScenarios())("accepts %s, as the validator does", (name) => {
    expect(valid(parse(readFileSync(join(ROOT, "scenarios", `${name}.yaml`), "utf8")))).toBe(true);
    expect(() => loadScenario(readScenario(name))).not.toThrow();
  });

  it("refuses an unknown key", () => {
    expect(valid({ radio: { rnage: 1 } })).toBe(false);
  });
});
