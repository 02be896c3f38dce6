import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { fcdOf, PASSING, PASSING_LINKS, readAsTrace, tableOf } from "../../support/traces.js";

const asCsv = (rows, more = "") =>
  tableOf(
    rows.map(([id, t, x, y, speed]) => [t, x, id, y, speed, ""]),
    "timestep_time;vehicle_x;vehicle_id;vehicle_y;vehicle_speed;person_id",
    ";",
  ) + more;
const GEO = '<?xml version="1.0"?> <fcd-output.geo value="true"/>';

describe("SUMO", () => {
  it("gives the same links from XML and from CSV, without persons", async () => {
    const xml = fcdOf(PASSING).replace("<vehicle", '<person id="a" x="1420" y="60"/><vehicle');
    for (const [format, content] of [
      ["sumo-fcd", xml],
      ["sumo-csv", asCsv(PASSING, "0;;;;;a\n21.00;;;;;\n")],
    ]) {
      const trace = await readAsTrace(content);
      expect(trace).toMatchObject({ format, nodes: 2, end: 20, links: PASSING_LINKS });
      expect(trace.warnings[0]).toMatch(/^Persons and containers .*\(once, at line \d+\)/);
    }
  });

  it("reads clock times past midnight", async () => {
    const time = (t) => (t < 10 ? `23:59:5${t}.50` : `1:00:00:${String(t - 10).padStart(2, "0")}.50`);
    expect((await readAsTrace(fcdOf(PASSING, { time }))).links).toEqual([["a", "b", 86_399, 86_403]]);
  });

  it.each([
    [
      "misses one step",
      PASSING.filter(([id, t]) => id === "a" || t !== 10),
      [
        [8.5, 9],
        [11, 12.5],
      ],
    ],
    [
      "moves further than its speed allows",
      PASSING.map(([id, t, x, y]) => (id === "a" ? [id, t, x, y, 10] : [id, t, t > 9 ? x - 40 : x, y, 30])),
      [
        [8.5, 9],
        [10, 11.5],
      ],
    ],
  ])("makes no link while a vehicle %s", async (_, rows, times) => {
    for (const content of [fcdOf(rows), asCsv(rows)]) {
      expect((await readAsTrace(content)).links).toEqual(times.map((pair) => ["a", "b", ...pair]));
    }
  });

  it("reads degrees where the motion bears them out, whatever the header says", async () => {
    const degrees = PASSING.map(([id, t, x, y]) => [id, t, 10 + x / 68_678, 52 + y / 111_267]);
    for (const content of [fcdOf(degrees, { comment: GEO }), asCsv(degrees)]) {
      expect((await readAsTrace(content)).links).toEqual([["a", "b", expect.closeTo(8.5, 2), expect.closeTo(12.5, 2)]]);
    }
    const small = await readAsTrace(
      fcdOf(
        [
          ["a", 0, 10, 50],
          ["a", 1, 20, 50],
        ],
        { comment: GEO },
      ),
    );
    expect([small.units.position, small.warnings[0]]).toEqual([
      "m",
      expect.stringContaining("The header says degrees"),
    ]);
  });

  it.each([
    [fcdOf(PASSING).slice(0, 500), /:\d+: the XML is cut short/],
    ["<routes/>", "floating car data is <fcd-export>"],
    ['<fcd-export><timestep time="0"><vehicle id="a" x="1"/>', "needs a number for y"],
  ])("refuses a damaged file (%#)", (content, message) => expect(readAsTrace(content)).rejects.toThrow(message));
});

describe("ns-2", () => {
  /** Node 0 stands at the origin, and node 7 starts 300 m east of it. */
  const script = (...commands) =>
    [
      "$node_(0) set X_ 0",
      "$node_(0) set Y_ 0",
      ...commands.map(([time, words]) => `$ns_ at ${time} "$node_(7) ${words}"`),
      "$node_(7) set X_ 300.0",
      "$node_(7) set Y_ 0",
      "$node_(7) set Z_ 0",
      '$ns_ at 100 "$node_(0) setdest 0 0 1"',
    ].join("\n");

  it.each([
    ["leaves at its time, and stops on arrival", [[5, "setdest 50 0 10"]], [[25, 100]]],
    [
      "turns from the point that it has reached",
      [
        [0, "setdest -900 0 10"],
        [25, "setdest 900 0 5"],
      ],
      [[20, 35]],
    ],
    [
      "stops at speed 0",
      [
        [0, "setdest -900 0 10"],
        [30, "setdest -900 0 0"],
      ],
      [[20, 100]],
    ],
    [
      "follows the last of two commands at one time",
      [
        [0, "setdest 900 0 1"],
        [0, "setdest 0 0 20"],
      ],
      [[10, 100]],
    ],
    [
      "jumps without a link on the way",
      [
        [10, "set X_ -300"],
        [20, "setdest 300 0 1e9"],
        [30, "set X_ 0"],
      ],
      [[30, 100]],
    ],
    ["starts before 0, with a height", [[-30, "setdest -200 0 5 10"]], [[-10, 10]]],
    [
      "is switched off and on",
      [
        [0, "setdest 0 0 20"],
        [40, "switch OFF"],
        [50, "switch ON"],
      ],
      [
        [10, 40],
        [50, 100],
      ],
    ],
    ["moves on after the last command", [[90, "setdest 0 0 10"]], [[110, 120]]],
  ])("has a node that %s", async (_, commands, times) => {
    const links = times.map((pair) => ["0", "7", ...pair]);
    expect(await readAsTrace(script(...commands))).toMatchObject({ format: "ns2", links });
    const untidy = `# made by hand\r\n${script(...commands)
      .replaceAll('"$', '"\\$')
      .replaceAll("\n", ";# note\r\n")};`;
    expect((await readAsTrace(untidy)).links).toEqual(links);
  });

  it("takes presence and names from an activity file", async () => {
    const activity = '$ns_ at 60 "$g(7) stop"; # SUMO-ID: bus\n$ns_ at 30 "$g(7) start"; # SUMO-ID: bus';
    expect((await readAsTrace(script([0, "setdest 0 0 20"]), { activity })).links).toEqual([["0", "bus", 30, 60]]);
    await expect(readAsTrace(activity)).rejects.toThrow("belongs in traffic.trace.activity");
  });

  it("refuses a command that it does not know", async () => {
    await expect(readAsTrace(script([1, "fly 1 2 3"]))).rejects.toThrow(/:3: .* is not an ns-2 set/);
  });
});

describe("The ONE", () => {
  it("reads external movement", async () => {
    const content = tableOf(
      PASSING.map(([id, t, x, y]) => [t, id, x, y]),
      "0 20 0 2000 0 100",
      " ",
    );
    expect(await readAsTrace(content)).toMatchObject({ format: "one-movement", links: PASSING_LINKS });
  });

  it("reads contacts among other events", async () => {
    const lines = [
      "# events",
      "1 C M1 p1 p2 100",
      "2 CONN p12 3 up",
      "3 CONN 3 c12 up",
      "4 CONN 5 3 down",
      "6 CONN 12 3 down",
    ];
    const later = ["7 CONN 3 5 up wifi", "8 CONN 3 5 up bt", "9 CONN 3 5 down wifi", "11 DE M1 p1 p2"];
    expect(await readAsTrace([...lines, ...later].join("\n"), {}, ["p12"])).toMatchObject({
      format: "one-contacts",
      nodes: 3,
      infostations: ["12"],
      links: [
        ["12", "3", 2, 6],
        ["3", "5", 7, 11],
      ],
    });
  });

  it("places no infostation by coordinates among contacts", async () => {
    await expect(readAsTrace("1 CONN 1 2 up\n2 CONN 1 2 down", {}, [[0, 0]])).rejects.toThrow("has no positions");
  });
});

it.each([
  [
    "XML entities",
    '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "bb"><!ENTITY c "&b;&b;">]><fcd-export>&c;</fcd-export>',
    "declares XML entities",
  ],
  ["deep XML", `<fcd-export>${"<a>".repeat(10_000)}`, "nested over the limit of 100"],
  ["an endless comment", `<?xml version="1.0"?><!--${"ab\n".repeat(2 ** 20)}`, "characters pass with no tag"],
  ["an endless line", `id,time,x,y\n${"1".repeat(2 ** 21)}`, ":2: this line is over the limit"],
  ["a gzip bomb", gzipSync(`1 CONN 1 2 up${"\n".repeat(5e7)}`), "unpacks to over 500 times its size"],
])("refuses %s", (_, content, message) => expect(readAsTrace(content)).rejects.toThrow(message));
