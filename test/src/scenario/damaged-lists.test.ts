// No catalogue, file of events or list of sites, however damaged, gives anything but sound values or a clean error.
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readFileList } from "../../../src/scenario/files/file-list.js";
import { readSites } from "../../../src/scenario/sites/sites.js";
import { scratch } from "../../support/twohop.js";

const scrap = fc.oneof(
  fc.constantFrom(
    "\n",
    ",",
    ";",
    " ",
    "\t",
    '"',
    "#",
    "-",
    ".",
    "(",
    "<",
    ">",
    "[",
    "}",
    "null",
    "NaN",
    "1e999",
    "0",
    "\0",
    "\xe9",
  ),
  fc.string({ unit: "binary-ascii", maxLength: 4 }),
);

function checkFiles(path) {
  for (const { id, size, at = 0 } of readFileList(path).files)
    expect(id !== "" && Number.isInteger(size) && size > 0 && Number.isFinite(at)).toBe(true);
}

function checkSites(path) {
  for (const { at, range = 1 } of readSites(path, false).sites)
    expect(range > 0 && (typeof at === "string" || Object.values(at).every(Number.isFinite))).toBe(true);
}

it.each([
  ["a catalogue", checkFiles, 'Files\nid;size (kB);at;for\n"a";1,5;3;x y\nb;2;;\nTotal;3,5;;\n'],
  ["events", checkFiles, "0 CONN 0 1 up\n5 C M1 p0 p1 2k 500\n6.5 C M2 1 0 100\n7 DR M1 0\n"],
  ["a table of sites", checkSites, "id,lat,lon,range\na,48.5,9.25,300\nb,48,9,\n"],
  ["points", checkSites, "POINT (1 2)\nPOINT (3.5 4)\n"],
  [
    "GeoJSON",
    checkSites,
    '{"type":"FeatureCollection","features":[{"properties":{"range":3},"geometry":{"type":"Point","coordinates":[1,2]}}]}',
  ],
  [
    "POIs",
    checkSites,
    '<additional><poi id="a" x="1" y="2"><param key="range" value="3"/></poi><poi lon="1" lat="2"/></additional>',
  ],
])("reads or refuses %s, damaged", { timeout: 3_600_000 }, (_, check, whole) => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(whole.length), fc.nat(8), scrap), { maxLength: 4 }), (changes) => {
      const text = changes.reduce((now, [at, length, put]) => now.slice(0, at) + put + now.slice(at + length), whole);
      try {
        check(join(scratch({ list: Buffer.from(text, "latin1") }), "list"));
      } catch (error) {
        expect(error.name, error.stack).toBe("InputError");
      }
    }),
  );
});

it("reads or refuses any JSON as GeoJSON", { timeout: 3_600_000 }, () => {
  const geometry = fc.oneof(
    fc.jsonValue(),
    fc.record({
      type: fc.constantFrom("Point", "MultiPoint"),
      coordinates: fc.oneof(fc.jsonValue(), fc.constant([1, 2])),
    }),
  );
  const feature = fc.oneof(fc.jsonValue(), fc.record({ id: fc.jsonValue(), properties: fc.jsonValue(), geometry }));
  const root = fc.record({
    type: fc.constant("FeatureCollection"),
    crs: fc.jsonValue(),
    features: fc.oneof(fc.jsonValue(), fc.array(feature)),
  });
  fc.assert(
    fc.property(root, (value) => {
      try {
        checkSites(join(scratch({ list: JSON.stringify(value) }), "list"));
      } catch (error) {
        expect(error.name, error.stack).toBe("InputError");
      }
    }),
  );
});
