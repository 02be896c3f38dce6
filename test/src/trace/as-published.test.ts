// Traces whose meaning is easy to mistake. Links are at 200 m, and their times are worked out by hand.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { adviceIn, fcdOf, input, movementOf, readAsTrace, readWith, tableOf } from "../../support/traces.js";
import { scratch } from "../../support/twohop.js";

const textOf = (name) => readFileSync(input(name), "utf8");
const refusalOf = (reading) =>
  reading.then(
    () => "no refusal",
    (error) => error.message,
  );
const warns = (text) => expect.arrayContaining([expect.stringContaining(text)]);
const timesOf = ({ links }) => links.map(([, , open, close]) => [open, close].map((time) => Number(time.toFixed(1))));

describe("files that each number their nodes", () => {
  const car = (...times) => tableOf(times.map((t) => [0, t, 10 * t, 0]));
  const bus = (...times) => tableOf(times.map((t) => [0, t, 900 - 10 * t, 0]));

  it("gives each ns-2 file nodes of its own", async () => {
    // They close at 20 m/s from 900 m.
    const trace = await readWith([input("d-cars.tcl"), input("d-buses.tcl")]);
    expect(trace).toMatchObject({ links: [["d-buses/0", "d-cars/0", 35, 55]], warnings: warns('Two files start "0"') });
    expect((await readWith([input("d-cars.tcl"), input("d-buses.tcl")], ["ids", "shared"])).nodes).toBe(1);
  });

  it("does so for tables that start a node at one time in two places", async () => {
    const trace = await readWith(scratch({ "cars.csv": car(0, 30, 60), "buses.csv": bus(0, 30, 60) }));
    expect(trace.links).toEqual([["buses/0", "cars/0", 35, 55]]);
  });

  it("refuses an id that jumps to and fro between two files, with advice that reads them rightly", async () => {
    const folder = scratch({ "cars.csv": car(0, 2, 4, 60), "buses.csv": bus(1, 3, 5, 60) });
    const message = await refusalOf(readWith(folder));
    expect(message).toContain('"0" is in both buses.csv and cars.csv');
    expect(timesOf(await readWith(folder, adviceIn(message)[0], ["maxGap", 60]))).toEqual([[35, 55]]);
  });

  it("keeps one node whose files follow each other", async () => {
    const trace = await readWith(scratch({ "1.csv": car(0, 10, 20), "2.csv": car(20, 30, 40) }));
    expect([trace.nodes, trace.end, trace.warnings.join()]).toEqual([1, 40, expect.not.stringContaining("two files")]);
  });
});

describe("heights", () => {
  it("count in a table, unless they are turned off", async () => {
    expect((await readWith(input("g1.csv"))).links).toEqual([]);
    expect((await readWith(input("g1.csv"), ["columns.z", "none"])).links).toEqual([["car", "drone", 0, 60]]);
  });

  it("give the times at which a plain search finds two nodes in range", async () => {
    const point = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -120, max: 120 })));
    await fc.assert(
      fc.asyncProperty(fc.array(point, { minLength: 4, maxLength: 4 }), async ([a0, a1, b0, b1]) => {
        const rows = [
          ["a", 0, ...a0],
          ["a", 100, ...a1],
          ["b", 0, ...b0],
          ["b", 100, ...b1],
        ];
        const { links } = await readAsTrace(tableOf(rows, "id,time,x,y,z"), { units: "m" });
        for (let time = 0.5; time < 100; time++) {
          const at = (from, to, axis) => from[axis] + (time / 100) * (to[axis] - from[axis]);
          const apart = Math.hypot(...[0, 1, 2].map((axis) => at(a0, a1, axis) - at(b0, b1, axis)));
          if (Math.abs(apart - 100) > 1e-3)
            expect(links.some(([, , open, close]) => open <= time && time <= close)).toBe(apart < 100);
        }
      }),
      { numRuns: 40 },
    );
  });

  it("keep their own unit, and their place in a part of the trace", async () => {
    // The drone sinks from 1,000 ft at 10 ft/s, and so is 100 m up after 67.2 s.
    const rows = [
      ["car", 0, 500, 0, 0],
      ["car", 100, 600, 0, 0],
      ["drone", 0, 500, 0, 1000],
      ["drone", 100, 600, 0, 0],
    ];
    expect(timesOf(await readAsTrace(tableOf(rows, "id,time,x,y,z (ft)"), { start: 50 }))).toEqual([[67.2, 100]]);
  });

  it.each([
    ["an altitude", textOf("g1.csv").replace(",z", ",altitude"), "set traffic.trace.columns.z to altitude"],
    [
      "floating car data",
      fcdOf(
        [0, 1].flatMap((t) => [
          ["a", t, 9 * t, '0" z="0'],
          ["b", t, 9 * t, '0" z="300'],
        ]),
      ),
      "from 0 to 300",
    ],
    ["ns-2", `${textOf("d-cars.tcl")}$node_(0) set Z_ 0\n$node_(1) set Z_ 300\n`, "from 0 to 300"],
  ])("are left out of %s with a warning", async (_, content, warning) => {
    expect((await readAsTrace(content)).warnings).toEqual(warns(warning));
  });

  it("are found in BonnMotion's movements that do not announce them", async () => {
    expect(await readWith(input("g2.movements"))).toMatchObject({
      end: 20,
      links: [["0", "1", 0, 20]],
      warnings: warns("#2D"),
    });
    const folder = scratch({
      "flat.movements": `#2D\n${textOf("g2.movements")}`,
      "either.movements": "0 0 0 10 100 0 20 110 105 300 0 120\n",
      "high.movements": "0 0 0 0 20 100 0 0\n0 0 0 300 20 100 0 300\n",
    });
    expect((await readWith(join(folder, "flat.movements"))).end).toBe(250);
    expect(await readWith(join(folder, "either.movements"))).toMatchObject({ end: 300, warnings: warns("#3D") });
    expect(await readWith(join(folder, "high.movements"))).toMatchObject({ end: 20, links: [] });
  });
});

describe("contacts", () => {
  it("are read from a plan of ION or PONS, which no table's format takes", async () => {
    expect((await readWith(input("h1.txt"))).links).toEqual([
      ["1", "2", 20, 50],
      ["2", "3", 70, 90],
    ]);
    for (const format of ["haggle", "sociopatterns", "table"])
      expect(await refusalOf(readWith(input("h1.txt"), ["format", format]))).toContain(
        "Set traffic.trace.format to contact-plan",
      );
  });

  it.each([
    ["both directions", "a contact +20 +50 1 2 9\na contact +20 +50 2 1 9\n", [["1", "2", 20, 50]]],
    [
      "dates",
      "@ 2024/01/01-10:00:00\na contact +0 +5 1 2 9\na contact 2024/01/01-10:01:00 2024/01/01-10:01:30 1 2 9\n",
      [
        ["1", "2", 0, 5],
        ["1", "2", 60, 90],
      ],
    ],
    [
      "a fixed link",
      "s loop 1\na fixed n1 n2 1mbit 0 0 0\na contact +10 +20 n2 n3 1mbit 0 0 0\n",
      [
        ["n1", "n2", 0, 20],
        ["n2", "n3", 10, 20],
      ],
    ],
  ])("are read from a plan with %s", async (_, plan, links) => {
    expect((await readAsTrace(plan)).links).toEqual(links);
  });

  it.each([
    "0,5;CONN;0;1;up;\n;;;;;\n10;C;M1;0;1;2000\n40;CONN;0;1;down;\n",
    '0.5,"CONN",0,1,"up"\n40,"CONN",0,1,"down"\n',
  ])("are read from The ONE's events as a spreadsheet saves them: %j", async (text) => {
    expect(await readAsTrace(text)).toMatchObject({ format: "one-contacts", links: [["0", "1", 0.5, 40]] });
  });

  it.each(["-1", "", "inf", "NULL"])('last to the end if their end is "%s"', async (end) => {
    expect(await readAsTrace(textOf("h2.csv").replace("-1", end))).toMatchObject({
      links: [
        ["u1", "u2", 0, 100],
        ["u2", "u3", 10, 40],
        ["u2", "u3", 70, 100],
      ],
      warnings: warns("lasts to the end of the trace (once, at line 2)"),
    });
  });
});

describe("advice for a table with no header", () => {
  it("names the column of ids, and not the row's number or a format that would misread it", async () => {
    const advice = adviceIn(await refusalOf(readWith(input("l.csv"))));
    expect(advice).toEqual([["columns", "{id: 2, time: 5, longitude: 3, latitude: 4}"]]);
    // A degree of longitude is 85,146 m there, and they are 0.01 apart and close by 0.008 every 30 s.
    const trace = await readWith(input("l.csv"), ...advice);
    expect([trace.nodes, timesOf(trace)]).toEqual([2, [[28.7, 46.3]]]);
  });

  it("leads to the right reading, whatever the order of the columns", async () => {
    const rows = [0, 10, 20, 30, 40, 50, 60].flatMap((t) => [
      {
        id: "car",
        time: `2024-01-01 10:0${Math.floor(t / 60)}:${String(t % 60).padStart(2, "0")}`,
        place: `${10 * t}.125,500.125`,
      },
      {
        id: "bus",
        time: `2024-01-01 10:0${Math.floor(t / 60)}:${String(t % 60).padStart(2, "0")}`,
        place: `${900 - 10 * t}.125,500.125`,
      },
    ]);
    await fc.assert(
      fc.asyncProperty(fc.shuffledSubarray(["row", "id", "time", "place"], { minLength: 4 }), async (order) => {
        const file = join(
          scratch({ t: rows.map((row, at) => order.map((key) => row[key] ?? at + 1).join()).join("\n") }),
          "t",
        );
        const advice = adviceIn(await refusalOf(readWith(file)));
        expect(advice.length).toBeGreaterThan(0);
        for (const setting of advice) expect(timesOf(await readWith(file, setting))).toEqual([[35, 55]]);
      }),
      { numRuns: 20 },
    );
  });
});

it("leaves out a position for which SUMO had no fix", async () => {
  expect(await readWith(input("n.xml"))).toMatchObject({
    nodes: 2,
    start: 0,
    end: 7,
    warnings: warns("no fix is left out (once, at line 6)"),
  });
});

it("reads SUMO's CSV with a plain header as it does with a tagged one", async () => {
  const [header, ...rows] = textOf("o-sumo.csv").split("\n");
  const tagged = header.split(";").map((name) => (name === "time" ? "timestep_time" : `vehicle_${name}`));
  const read = (text) =>
    movementOf({ traffic: { trace: join(scratch({ t: text }), "t") }, groups: { heavy: { types: ["bus"] } } });
  const [plain, reference] = [await read(textOf("o-sumo.csv")), await read([tagged.join(";"), ...rows].join("\n"))];
  expect([plain.format, plain.links.length, plain.links, plain.vehicles]).toEqual([
    "sumo-csv",
    2,
    reference.links,
    reference.vehicles,
  ]);
});

it("leaves the persons out of SUMO's CSV", async () => {
  const person = [0, 1].map((t) => `${t}.00;p;${100 + t};9.0;90.00;DEFAULT_PEDTYPE;1.00;0.00;;1fi;0.00\n`).join("");
  expect(await readAsTrace(textOf("o-sumo.csv") + person)).toMatchObject({
    nodes: 2,
    warnings: warns("no vehicles, and are left out (2 times"),
  });
});

it("counts a vehicle of SUMO's type@vehicle under its type", async () => {
  const { vehicles } = await movementOf({ traffic: { trace: input("f.xml") }, groups: { heavy: { types: ["bus"] } } });
  expect(vehicles.map(({ id, role }) => `${id} ${role.group}`)).toEqual(["b1 heavy", "b2 heavy", "c1 default"]);
});

it("gives a GPX track no position between two segments, unless maxGap bridges them", async () => {
  const scenario = (keys) => ({
    traffic: { trace: { file: input("p.gpx"), ...keys } },
    road: { infostations: [[10.005, 52]] },
    radio: { range: 5000 },
  });
  expect(timesOf(await movementOf(scenario()))).toEqual([
    [0, 40],
    [80, 110],
  ]);
  expect(timesOf(await movementOf(scenario({ maxGap: 60 })))).toEqual([[0, 110]]);
});

it("takes BonnMotion's duration from its parameters", async () => {
  expect(await readWith(input("q.movements"))).toMatchObject({ nodes: 3, end: 200 });
  const folder = scratch({ "q.movements": textOf("q.movements"), "q.params": textOf("q.params") });
  expect(await readWith(folder)).toMatchObject({ nodes: 3, end: 200 });
});
