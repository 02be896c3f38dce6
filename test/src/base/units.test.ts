import fc from "fast-check";
import { expect, it } from "vitest";
import { EXAMPLES, parseQuantity } from "../../../src/base/units.js";

it.each([
  ["90 km/h", "speed", 25],
  ["90km/h", "speed", 25],
  ["90 KM/H", "speed", 25],
  ["−90 km/h", "speed", -25],
  ["1e3", "length", 1000],
  ["1.5 km", "length", 1500],
  ["30 min", "time", 1800],
  ["100 ms", "time", 0.1],
  ["2 MiB", "size", 2_097_152],
  ["1.1 kB", "size", 1100],
  ["6 Mb/s", "bit rate", 6e6],
  ["6 MB/s", "bit rate", 48e6],
  ["360 cars/h", "rate", 0.1],
  ["25%", "share", 0.25],
])("reads %s as a %s", (text, dimension, value) => {
  expect(parseQuantity(text, dimension)).toBe(value);
});

it.each([
  ["1,5 km", "length", /ambiguous/],
  ["1 000 m", "length", /ambiguous/],
  ["2 Mb", "size", /means bits.*MB/],
  ["6 MBPS", "bit rate", /bits or bytes/],
  ["90 km/h", "length", /not a unit of length/],
  ["fast", "speed", /not a speed/],
  ["1e999", "time", /too large/],
])("refuses %s as a %s", (text, dimension, message) => {
  expect(() => parseQuantity(text, dimension)).toThrow(message);
});

it("gives a finite number or an input error for any text", () => {
  const piece = fc.constantFrom(
    "1",
    "9",
    "0",
    ".",
    ",",
    "e",
    "-",
    " ",
    "k",
    "M",
    "i",
    "b",
    "B",
    "/",
    "s",
    "h",
    "m",
    "%",
  );
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.string({ unit: piece }));
  fc.assert(
    fc.property(text, fc.constantFrom(...Object.keys(EXAMPLES)), (written, dimension) => {
      try {
        return Number.isFinite(parseQuantity(written, dimension));
      } catch (error) {
        return error.name === "InputError";
      }
    }),
  );
});
