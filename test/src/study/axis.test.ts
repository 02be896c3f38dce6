import { expect, it } from "vitest";
import { parseValues } from "../../../src/study/axis.js";

it.each([
  ["1,2,5", [1, 2, 5]],
  ["uniform, lt", ["uniform", "lt"]],
  ["0,10%", [0, "10%"]],
  ["0.1..0.3:0.1", [0.1, 0.2, 0.3]],
  ["1..3,10", [1, 2, 3, 10]],
  ["3..-3:-3", [3, 0, -3]],
  ["1..10:x2", [1, 2, 4, 8]],
  ["70..110km/h:20", ["70 km/h", "90 km/h", "110 km/h"]],
  ["1km..2km:0.5km", ["1 km", "1.5 km", "2 km"]],
  ["./a.ts,../b.ts,{name: lt, c: 0.1},[0, 5]", ["./a.ts", "../b.ts", { name: "lt", c: 0.1 }, [0, 5]]],
])("reads %s", (text, values) => {
  expect(parseValues(text, "here")).toEqual(values);
});

it.each([
  ["1,5km", "5km has a unit and 1 has none"],
  ["1:5:1", "is not a range"],
  ["5..1", "never reaches its end"],
  ["1..5:0", "never reaches its end"],
  ["500m..2km:500m", "mixes units"],
  ["1..1e9", "more than the limit"],
])("refuses %s", (text, message) => {
  expect(() => parseValues(text, "here")).toThrow(message);
});
