// One encounter, in every layout and with every kind of bad row.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { adviceIn, movementOf, PASSING, readAsTrace, readWith, tableOf } from "../../support/traces.js";
import { ROOT, scratch } from "../../support/twohop.js";

// At 40° north on WGS 84, a degree of latitude is 111,035 m and one of longitude 85,394 m.
const inDegrees = (east) =>
  PASSING.map(([id, t, x, y]) => [id, t, (east + x / 85_394).toFixed(8), (40 + y / 111_035).toFixed(8)]);
const [BEIJING, MADRID] = [inDegrees(116), inDegrees(-3.7)];
const iso = (t) => new Date(1_600_000_000_000 + 1000 * t).toJSON();
const of = (rows, name) => rows.filter(([id]) => id === name);
const lines = (rows, line) => rows.map((row) => `${line(row)}\n`).join("");
const NEAR = [[expect.closeTo(8.5, 2), expect.closeTo(12.5, 2)]];
const timesOf = ({ links }) => links.map((link) => link.slice(2));
const read = (trace, more = {}) => movementOf({ traffic: { trace: { file: trace, ...more } }, radio: { range: 100 } });
const CLEAN = tableOf(PASSING);

it.each([
  ["a row of units", CLEAN.replace("\n", "\n-,s,m,m\n")],
  [
    "other units in that row",
    tableOf(
      PASSING.map(([id, t, x, y]) => [id, 1000 * t, x / 1000, y / 1000]),
      "id,time,x,y\n,[ms],[km],[km]",
    ),
  ],
  ["a total", `${CLEAN}Total,420,46641,1270.5\n`],
  ["sums with no label, and a remark", `${CLEAN},,46641,1270.5\n\n(42 rows)\n`],
  ["dotted names", CLEAN.replace("id,time,x,y", "vehicle.id,state.time,state.pos.x,state.pos.y")],
  [
    "a line break in a quoted cell",
    tableOf(
      PASSING.map((row) => [...row, '"two\nlines"']),
      "id,time,x,y,note",
    ),
  ],
  [
    "highD's names and a time",
    tableOf(
      PASSING.map(([id, t, x, y]) => [7 * t, t, id, x, y, id === "a" ? 4 : 40, 2]),
      "frame,t,id,x,y,width,height",
    ),
  ],
  [
    "points in metres",
    tableOf(
      PASSING.map(([id, t, x, y]) => [id, t, `POINT (${x} ${y})`]),
      "id,time,geometry",
    ),
  ],
  [
    "points in degrees",
    tableOf(
      MADRID.map(([id, t, x, y]) => [id, t, `SRID=4326;POINT(${x} ${y})`]),
      "id,time,geom",
    ),
  ],
  ["an empty and a NaN coordinate", `${CLEAN}a,9.5,,3\nb,9.5,NaN,NaN\n`],
  ["rows with no fix", tableOf([...MADRID, ["a", 9.5, 0, 0], ["b", 9.5, 0, 0], ["c", 1, 0, 0]], "id,time,lon,lat")],
  [
    "a lost minus sign, and a row off the globe",
    tableOf([...inDegrees(-122), ["a", 21, 122, 40], ["b", 9.5, -122, 400]], "id,time,lon,lat"),
  ],
  ["one far outlier", tableOf([...MADRID, ["a", 21, 50, -5]], "id,time,lon,lat")],
  [
    "BonnMotion's layout in three dimensions",
    gzipSync(
      `#3D\n${lines(["a", "b"], (id) =>
        of(PASSING, id)
          .flatMap(([, t, x, y]) => [t, x, y, 9])
          .join(" "),
      )}`,
    ),
    { format: "bonnmotion" },
  ],
  [
    "text above it and no header",
    `Drive 7, of 3 May\n2, 4\n\n${CLEAN.slice(12)}`,
    { columns: { id: 1, time: 2, x: 3, y: 4 } },
  ],
  [
    "the user's time in place of highD's",
    tableOf(
      PASSING.map(([id, t, x, y]) => [7 * t, t, id, x, y, 4, 2]),
      "frame,when,id,x,y,width,height",
    ),
    { columns: { time: "when" } },
  ],
  ...["sumo", "stamps", "days"].map((name) => [
    `the Parquet of ${name}`,
    readFileSync(join(ROOT, `test/fixtures/parquet/${name}.parquet`)),
  ]),
])("reads a table with %s", async (_, content, options) => {
  expect(timesOf(await readAsTrace(content, options))).toEqual(NEAR);
});

it.each([
  ["a table", tableOf([...BEIJING, ["a", 21, -116, 40], ["b", 22, 9999, 0]])],
  [
    "The ONE's movement",
    `0 20 0 1 0 1\n${lines([...BEIJING, ["a", 21, 0, 0]], ([id, t, x, y]) => `${t} ${id} ${x} ${y}`)}`,
  ],
  [
    "BonnMotion",
    lines(["a", "b"], (id) =>
      of(BEIJING, id)
        .flatMap((row) => row.slice(1))
        .join(" "),
    ),
  ],
  [
    "parked cars",
    tableOf(
      [0, 60].flatMap((t) => [
        ["a", t, 116.31, 39.91],
        ["b", t, 116.35, 39.95],
      ]),
    ),
  ],
])("sees degrees in %s, despite a bad row", (_, content) =>
  expect(readAsTrace(content)).rejects.toThrow("look like degrees"),
);

const TAXIS = Object.fromEntries(
  ["a", "b"].map((id, n) => [
    `${n + 1}.txt`,
    lines(of(BEIJING, id), ([, t, x, y]) => `${n + 1},${iso(t).slice(0, 19).replace("T", " ")},${x},${y}`),
  ]),
);
const plt = (rows) =>
  `Geolife trajectory\nWGS 84\nAltitude is in Feet\nReserved 3\n0,2,255,My Track,0,0,2,8421376\n0\n${lines(rows, ([, t, x, y]) => `${y},${x},0,-777,44087.5,${iso(t).slice(0, 19).replace("T", ",")}`)}`;
const gpx = (rows) =>
  `<gpx><trk><name>Ride</name><trkseg>${lines(rows, ([, t, x, y]) => `<trkpt lon="${x}" lat="${y}"><ele>1</ele><time>${iso(t)}</time></trkpt>`)}</trkseg></trk></gpx>`;

it.each([
  ["T-Drive's folder", { ...TAXIS, "3.txt": "", "README.md": "Taxis" }, ".", ["1", "2"]],
  ["a pattern", { ...TAXIS, "notes.csv": "a,b,c" }, "*.txt", ["1", "2"]],
  ["a list", TAXIS, ["2.txt", "1.txt"], ["1", "2"]],
  [
    "GeoLife's folders",
    {
      "000/Trajectory/1.plt": plt(of(BEIJING, "a").slice(0, 10)),
      "000/Trajectory/2.plt": plt(of(BEIJING, "a").slice(10)),
      "000/labels.txt": "x",
      "001/Trajectory/1.plt": plt(of(BEIJING, "b")),
    },
    ".",
    ["000", "001"],
  ],
  [
    "a GPX file a vehicle",
    { "ann.gpx": gpx(of(MADRID, "a")), "bo.gpx.gz": gzipSync(gpx(of(MADRID, "b"))) },
    ".",
    ["ann", "bo"],
  ],
  [
    "tables with no ids, of one name",
    Object.fromEntries(
      ["a", "b"].map((id) => [
        `${id}/log.csv`,
        tableOf(
          of(PASSING, id).map((row) => row.slice(1)),
          "t,x,y",
        ),
      ]),
    ),
    ".",
    ["a/log", "b/log"],
  ],
])("reads %s", async (_, files, named, ids) => {
  const folder = scratch(files);
  const trace = await read(Array.isArray(named) ? named.map((name) => join(folder, name)) : join(folder, named));
  expect(trace.links).toEqual([[...ids, ...NEAR[0]]]);
});

const ROME = PASSING.map(([id, t, x, y]) => [id === "a" ? 1 : 2, t, 12.5 + x / 82_982, 41.9 + y / 111_071]);

it.each([
  ["t-drive", Object.values(TAXIS).join(""), ","],
  ["haggle", "1\t2\t100\t160\t1\t0\n1\t3\t130\t400\t1\t0\n1\t2\t300\t350\t2\t140\n", "\t"],
  ["rome", lines(ROME, ([id, t, x, y]) => `${id};2014-02-01 10:00:${10 + t}+01;POINT(${y} ${x})`), ";"],
])("knows %s after a spreadsheet has saved it", async (format, content, delimiter) => {
  const cells = content.split("\n")[0].split(delimiter).length;
  const { links } = await readAsTrace(content);
  expect(links).not.toEqual([]);
  for (const saved of [
    content.replaceAll("\n", `${delimiter}\n`),
    `Export${delimiter.repeat(cells - 1)}\n${delimiter.repeat(cells - 1)}\n${content}`,
    content.replaceAll(delimiter, "|"),
  ]) {
    expect(await readAsTrace(saved)).toMatchObject({ format, links });
  }
});

it("takes 10.000 between semicolons for the only longitude that it can be", async () => {
  const { speed } = await readAsTrace("id;time;lon;lat\na;0;10.000;40.000\na;10;10.001;40.000\n");
  expect(speed.mean).toBeCloseTo(8.5394, 2);
});

it("warns of ids that only look the same", async () => {
  const { warnings } = await readAsTrace(`${CLEAN}ａ,0,0,0\nａ,1,1,0\n`);
  expect(warnings).toContain('The ids "ａ" and "a" look alike, and are two nodes');
});

it("names the file and the line of a fault among many files", async () => {
  const folder = scratch({ ...TAXIS, "2.txt": `${TAXIS["2.txt"]}2,2020-09-13 13:00:00,oops,40\n` });
  await expect(read(folder)).rejects.toThrow(`${folder}/2.txt:22: column 3 is "oops"`);
  await expect(read(join(folder, "*.csv"))).rejects.toThrow("no file matches this pattern");
});

it.each([
  ["a header", "node1,node2,start,end\na,b,5,9\nb,a,8,12\nb,c,20,20\n"],
  ["durations", "start;duration;source;target\n5;7;a;b\n"],
  ["SocioPatterns' header", "t,i,j\n25,a,b\n", [5, 25]],
  [
    "named columns",
    "one,two,from_s,until_s\na,b,5,12\n",
    undefined,
    { columns: { a: "one", b: "two", start: 3, end: 4 } },
  ],
])("reads contacts with %s", async (_, content, times = [5, 12], options = {}) => {
  expect((await readAsTrace(content, options)).links).toEqual([["a", "b", ...times]]);
});

it("keeps a node of The ONE where it was through a gap, and an ns-2 node's odd name", async () => {
  const rows = Array.from({ length: 61 }, (_, t) => `${t} a ${10 * t} 0\n${t < 10 || t > 50 ? `${t} b 300 0\n` : ""}`);
  expect((await readAsTrace(`0 60 0 600 0 0\n${rows.join("")}`)).links).toEqual([["a", "b", 20, 40]]);
  const script = '$node_(in#1.0) set X_ 0\n$node_(b) set X_ 300\n$ns_ at 0 "$node_(in#1.0) setdest 300 0 10"; # east';
  expect((await readAsTrace(script)).links).toEqual([["b", "in#1.0", 20, 30]]);
});

it("leaves out a trip of Porto's that lacks points", async () => {
  const { warnings, nodes } = await readAsTrace(
    'TAXI_ID,TIMESTAMP,MISSING_DATA,POLYLINE\n1,1600000000,False,"[[-8.6,41.1],[-8.601,41.1]]"\n2,1600000000,True,"[[-8.6,41.1]]"\n3,1600000000,False,[]\n',
  );
  expect([nodes, warnings.slice(0, 2)]).toEqual([
    1,
    [expect.stringContaining("lacks points"), expect.stringContaining("no position")],
  ]);
});

it.each([
  [`PK\x03\x04${"\0".repeat(26)}taxis/1.txt`, "it is a zip file. Unpack it"],
  [`PK\x03\x04${"\0".repeat(26)}xl/workbook.xml`, "it is an xlsx spreadsheet. Save the sheet as CSV"],
  [gzipSync(`${"\0".repeat(257)}ustar`), "it is a tar file. Unpack it"],
  ["PAR1 and no more", "the Parquet data is cut short"],
])("names a file that it cannot read (%#)", (content, message) =>
  expect(readAsTrace(content)).rejects.toThrow(message),
);

const changed = (change, header) => tableOf(PASSING.map(change), header);
const AT_200 = [[expect.closeTo(5.73, 2), expect.closeTo(15.27, 2)]];

it.each([
  ["no header", CLEAN.slice(12), AT_200],
  ["no header, and the time last", lines(PASSING, ([id, t, x, y]) => `${id} ${x} ${y} ${iso(t)}`), AT_200],
  ["T-Drive's layout in Spain", lines(MADRID, ([id, t, x, y]) => `${id},${iso(t)},${x},${y}`), AT_200],
  [
    "points in either order",
    tableOf(
      MADRID.map(([id, t, x, y]) => [id, t, `POINT(${y} ${x})`]),
      "id,time,position",
    ),
    AT_200,
  ],
  [
    "Haggle's four columns",
    "1 2 100 160\n1 3 130 400\n",
    [
      [0, 60],
      [30, 300],
    ],
  ],
  ["a lone contact of SocioPatterns", "20 1 2\n40 1 2\n", [[0, 40]]],
  ["two times", changed((row) => [...row, row[1]], "id,time,x,y,time stamp"), AT_200],
  ["two kinds of position", changed((row, n) => [...row, ...MADRID[n].slice(2)], "id,time,x,y,lon,lat"), AT_200],
  ["rows that are numbered", changed((row, n) => [n, ...row], "id,agent_key,time,x,y"), AT_200],
  [
    "seconds beside two dates",
    changed(([id, t, x, y]) => [id, `2024-05-0${t < 10 ? 1 : 2}`, (86_390 + t) % 86_400, x, y], "id,date,time,x,y"),
    AT_200,
  ],
  [
    "two date columns",
    changed(
      ([id, t, x, y]) => [
        id,
        "2020-01-01",
        ...iso(41_590 + t)
          .slice(0, 19)
          .split("T"),
        x,
        y,
      ],
      "id,built,seen,time,x,y",
    ),
    AT_200,
  ],
  ["HHMMSS or seconds", changed(([id, t, x, y]) => [id, t < 10 ? 115_950 + t : 119_990 + t, x, y]), AT_200],
  ["minutes and seconds", changed(([id, t, x, y]) => [id, `45:${10 + t}`, x, y]), AT_200],
  ["a short year", changed(([id, t, x, y]) => [id, `24/05/03 10:00:${10 + t}`, x, y]), AT_200],
  ["degrees", tableOf(MADRID), AT_200],
  ["a second position", `${CLEAN}a,3,0,0\n`, AT_200],
])("refuses %s, with advice that works when pasted", async (_, content, expected) => {
  const file = join(scratch({ trace: content }), "trace");
  const answers = [];
  // One piece of advice may lead to another, but none may be refused for itself.
  const follow = async (settings) => {
    const trace = await readWith(file, ...settings).catch((error) => error);
    if (!(trace instanceof Error))
      return void answers.push(trace.links.map((link) => link.slice(2).map((time) => time - trace.start)));
    const advice = adviceIn(trace.message);
    expect(advice.length > 0 && settings.length < 3, `${settings.join(" ")}: ${trace.message}`).toBe(true);
    for (const setting of advice) await follow([...settings, setting]);
  };
  await expect(readWith(file)).rejects.toThrow();
  await follow([]);
  expect(answers).toContainEqual(expected);
});
