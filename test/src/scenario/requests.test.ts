import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { highway } from "../../../src/mobility/highway.js";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { readScenario } from "../../../src/scenario/loading/source.js";
import { scratch } from "../../support/twohop.js";

const FILES = { count: 5, size: "10 kB", zipf: 1 };
const TWO_CARS = { vehicles: [{ velocity: 25 }, { velocity: 25, enter: 100 }] };

function planned(keys, files = {}) {
  const { scenario, refuse } = loadScenario(readScenario(join(scratch({ ...files, "s.json": keys }), "s.json")));
  const { events, warnings } = highway(scenario, refuse);
  return { warnings, vehicles: [...events].filter(({ kind }) => kind === "vehicle") };
}

const fromTable = (table, keys = {}) =>
  planned(
    { traffic: TWO_CARS, content: { files: FILES, requests: "r.csv", deadline: 9 }, ...keys },
    { "r.csv": table },
  );

describe("generated requests", () => {
  const keys = {
    duration: 2000,
    road: { length: 1000 },
    content: { files: FILES, requests: { rate: "0.5/s", deadline: 4 } },
  };

  it("come at their rate, by popularity, and are all that a vehicle wants", () => {
    const { vehicles } = planned(keys);
    const requests = vehicles.flatMap(({ role }) => role.requests);
    const expected = 0.5 * vehicles.reduce((sum, { start, leave }) => sum + leave - start, 0);
    expect(Math.abs(requests.length - expected)).toBeLessThan(4 * Math.sqrt(expected));
    for (const file of [0, 1, 4]) {
      const mean = requests.length / (file + 1) / (137 / 60);
      expect(Math.abs(requests.filter((one) => one[1] === file).length - mean)).toBeLessThan(4 * Math.sqrt(mean));
    }
    const isSound = ({ start, leave, role }) =>
      role.wants.length === 0 &&
      role.requests.every(([time, , deadline]) => time >= start && time <= leave && deadline === 4);
    expect(vehicles.every(isSound)).toBe(true);
  });

  it("are made by the groups that have no wants of their own, each at its own rate", () => {
    const groups = { bus: { share: 0.3, wants: "none" }, taxi: { share: 0.3, requests: { rate: 2 } } };
    const { vehicles } = planned({ ...keys, groups });
    const rateOf = (name) => {
      const own = vehicles.filter(({ role }) => role.group === name);
      return (
        own.flatMap(({ role }) => role.requests ?? []).length /
        own.reduce((sum, { start, leave }) => sum + leave - start, 0)
      );
    };
    expect(["bus", "default", "taxi"].map((name) => Math.round(2 * rateOf(name)) / 2)).toEqual([0, 0.5, 2]);
  });

  it("are only for files that exist at the time", () => {
    const files = [
      { size: 10, ttl: 500 },
      { size: 10, at: 1000 },
    ];
    const requests = planned({ ...keys, content: { ...keys.content, files } }).vehicles.flatMap(
      ({ role }) => role.requests ?? [],
    );
    expect(
      new Set(requests.map(([time, file]) => `${Math.min(2, Math.max(0, Math.floor(time / 500)))} ${file}`)),
    ).toEqual(new Set(["0 0", "2 1"]));
  });
});

describe("a table of requests", () => {
  it("may have other usual headings, units and any order", () => {
    const { vehicles } = fromTable("Content ID;User;Time [min];timeout\nfile-2;car-1;1,5;500 ms\nfile-5;car-1;0,5;\n");
    expect(vehicles.map(({ role }) => role.requests)).toEqual([
      [
        [30, 4, 9],
        [90, 1, 0.5],
      ],
      undefined,
    ]);
  });

  it("says what it leaves out", () => {
    expect(fromTable("time,vehicle,file\n5,car-1,file-1\n5,car-2,file-1\n").warnings).toEqual([
      expect.stringContaining(
        "leave out 1 request of a vehicle that is not there at the time. car-2 is there from 80 s to 300 s, and line 3",
      ),
    ]);
  });

  it.each([
    ["5,car-3,file-1", 'r.csv:2: vehicle: the run has no vehicle "car-3". Did you mean'],
    ["5,infostation-0,file-1", "r.csv:2: vehicle: infostation-0 is an infostation"],
    ["5,car-1,file-6", 'r.csv:2: file: no file is called "file-6"'],
    ["5,car-1,3", "Did you mean file-3?"],
    ["5,car-1,", "r.csv:2: file: is missing"],
    ["soon,car-1,file-1", "r.csv:2: time:"],
    ["900,car-1,file-1", "no vehicle is there at the time of its request"],
  ])("refuses the row %s", (row, message) => {
    expect(() => fromTable(`time,vehicle,file\n${row}\n`)).toThrow(message);
  });
});

it.each([
  [
    { infostations: { backhaul: {}, cache: { size: "9 kB" } } },
    "infostations.cache.size: 8.8 KiB is smaller than every file",
  ],
  [{ infostations: { cache: { size: "1 MB" } } }, "infostations.cache: needs infostations.backhaul to fill it"],
  [{ infostations: { backhaul: {}, at: [] } }, "there is no infostation for it to reach"],
  [{ infostations: { backhaul: { mesh: true }, at: { count: 501 } } }, "the limit is 500. Set mesh: false"],
  [{ infostations: { backhaul: {} }, protocol: "cartorrent" }, "cartorrent cannot run with requests or a backhaul"],
  [{ cellular: {}, traffic: { vehicles: [{ id: "server", velocity: 20 }] } }, "another node has that id"],
  [{ cellular: {}, content: { files: [{ size: 5, source: "car-1" }] } }, "the server would have no file"],
  [{ groups: { default: { wants: "requests" } } }, "needs content.requests"],
  [{ groups: { default: { wants: 2 } }, content: { files: FILES, requests: { rate: 1 } } }, "no group makes these"],
  [{ content: { files: FILES, requests: { rate: 1e4 } } }, "requests, and the limit is 5,000,000"],
  [{ content: { files: FILES, requests: "none.csv" } }, "content.requests: cannot use"],
])("refuses %j", (keys, message) => {
  expect(() => planned({ content: { files: FILES }, ...keys })).toThrow(message);
});
