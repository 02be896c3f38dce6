import fc from "fast-check";
import { expect, it } from "vitest";
import { PASSING, readAsTrace, tableOf } from "../../support/traces.js";

const CLEAN = tableOf([...PASSING, ["late", 30, 0, 0], ["late", 31, 5, 0]]);

it("keeps the times that the whole trace has, and only the vehicles of the part", async () => {
  const { start, end, links, vehicles } = await readAsTrace(CLEAN, { start: "9.25 s", end: 11 });
  expect([start, end, links, vehicles.map(({ id }) => id)]).toEqual([9.25, 11, [["a", "b", 9.25, 11]], ["a", "b"]]);
  await expect(readAsTrace(CLEAN, { start: 100 })).rejects.toThrow("no vehicle is there within");
  await expect(readAsTrace(CLEAN, { start: 5, end: 5 })).rejects.toThrow("must be after start");
  await expect(readAsTrace(CLEAN, { end: 20 }, ["late"])).rejects.toThrow('"late" is never there');
});

it("has a vehicle only while it is in the area, in metres or in degrees", async () => {
  // a is east of 1090.5 m from 9 s, and b until 11 s.
  expect(
    (
      await readAsTrace(CLEAN, {
        area: [
          [2000, 100],
          ["1.0905 km", 0],
        ],
      })
    ).links,
  ).toEqual([["b", "a", 9, 11]]);
  const degrees = tableOf(
    PASSING.map(([id, t, x, y]) => [id, t, 10 + x / 68_678, 52 + y / 111_267]),
    "id,t,lon,lat",
  );
  const area = [[10 + 1090.5 / 68_678, 51.99], { latitude: 52.01, longitude: 10.03 }];
  expect((await readAsTrace(degrees, { area })).links).toEqual([
    ["b", "a", expect.closeTo(9, 1), expect.closeTo(11, 1)],
  ]);
});

it("reaches a part that lies beyond the limit of time", async () => {
  const years = tableOf([["old", 1e9, 0, 0], ...PASSING.map(([id, t, x, y]) => [id, 1.2e9 + t, x, y])]);
  await expect(readAsTrace(years)).rejects.toThrow("cut it with traffic.trace.start and end");
  expect((await readAsTrace(years, { start: 2e8, end: 2e8 + 60 })).links).toEqual([["a", "b", 8.5, 12.5]]);
});

it.each([
  ["positions", (paths) => tableOf(paths.flatMap((xs, id) => xs.map((x, n) => [id, 10 * n, 1000 + x, 0])))],
  [
    "ns-2",
    (paths) =>
      paths
        .flatMap((xs, id) => [
          `$node_(${id}) set X_ 1000`,
          ...xs.map((x, n) => `$ns_ at ${10 * n} "$node_(${id}) setdest ${1000 + x} 0 20"`),
        ])
        .join("\n"),
  ],
  [
    "contacts",
    (paths) =>
      tableOf(
        paths.flatMap((xs, id) => xs.map((x) => [id, id + 1, x / 10, x / 10 + 7])),
        "a,b,start,end",
      ),
  ],
])("gives the whole trace's links, clipped, for %s", async (_, write) => {
  const paths = fc.array(fc.array(fc.nat(400), { minLength: 6, maxLength: 6 }), { minLength: 2, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(paths, fc.nat(25), fc.integer({ min: 1, max: 20 }), async (given, from, length) => {
      const whole = await readAsTrace(write(given));
      const start = whole.start + (from / 30) * (whole.end - whole.start);
      const end = start + length;
      const clipped = whole.links
        .map(([a, b, open, close]) => [a, b, Math.max(open, start), Math.min(close, end)])
        .filter(([, , open, close]) => close - open > 1e-6);
      const rounded = (links) =>
        links
          .map(([a, b, ...times]) =>
            [a, b]
              .sort()
              .concat(times.map((time) => (time + 1e-7).toFixed(4)))
              .join(),
          )
          .sort();
      expect(rounded((await readAsTrace(write(given), { start, end })).links)).toEqual(rounded(clipped));
    }),
    { numRuns: 30 },
  );
});
