import { gzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { PASSING, PASSING_LINKS, readAsTrace, tableOf } from "../../support/traces.js";

const CLEAN = tableOf(PASSING);
const changed = (change, header, delimiter) => tableOf(PASSING.map(change), header, delimiter);
const timed = (time, header) => changed(([id, t, x, y]) => [id, time(t), x, y], header);
const iso = (t) => new Date(Date.UTC(2024, 1, 29, 23, 59, 50 + t)).toISOString();
const comma = (number) => String(number).replace(".", ",");

it.each([
  ["nothing amiss", CLEAN],
  ["gzip", gzipSync(CLEAN)],
  ["a byte-order mark", `\uFEFF${CLEAN}`],
  ["UTF-16LE", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
  ["UTF-16BE, gzipped", gzipSync(Buffer.from(CLEAN, "utf16le").swap16())],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR", CLEAN.replaceAll("\n", "\r")],
  ["semicolons and decimal commas", `sep=;\n${changed((row) => row.map(comma), "id;time;x;y", ";")}`],
  ["grouped thousands", changed((row) => row.map((cell) => cell.toLocaleString("de")), "id;time;x;y", ";")],
  ["quotes", changed((row) => row.map((cell) => `"${cell.toLocaleString("en")}"`), '"id","time","x","y"')],
  ["tabs", CLEAN.replaceAll(",", "\t")],
  ["aligned spaces", `# ${CLEAN.replaceAll(",", "   ")}`],
  ["other names, in another order", changed(([id, t, x, y]) => [y, "", t, id, x], "Pos_Y,Note,TIMESTAMP,Vehicle ID,X")],
  ["units in the header", changed(([id, t, x, y]) => [id, 1000 * t, x / 1000, y / 1000], "id,time_ms,x (km),y [km]")],
  ["a title", `"Drive 7, by id, time, x and y\n\n,,,\n${CLEAN}`],
  ["empty rows and a repeated header", CLEAN.replace("\na,3,", "\n\n,,,\nid,time,x,y\na,3,")],
  ["unsorted rows", tableOf(PASSING.toReversed())],
  ["a row twice", tableOf([...PASSING, PASSING[3]])],
  ["Unix seconds", timed((t) => `${1_700_000_000 + t}.1`)],
  ["Unix milliseconds", timed((t) => 1_700_000_000_123 + 1000 * t)],
  ["ISO times", timed(iso)],
  ["ISO times in two zones", timed((t) => (t % 2 ? iso(t) : iso(t + 5400).replace("Z", "+01:30")))],
  ["a date and a time of day", timed((t) => iso(t).slice(0, 19).replace("T", ","), "id,date,time,x,y")],
  ["clock times", timed((t) => `00:00:${String(t).padStart(2, "0")}`)],
])("reads a table with %s", async (_, content) => {
  expect(await readAsTrace(content)).toMatchObject({
    format: "table",
    nodes: 2,
    start: 0,
    end: 20,
    links: PASSING_LINKS,
  });
});

const slashed = (t) => `01/02/2024 10:00:${String(t).padStart(2, "0")}`;

it.each([
  [":1: no column has a usual name for time", tableOf(PASSING, "id,when,x,y"), { columns: { time: "When" } }],
  [
    ':1: "time" or "timestamp" could be time',
    changed((row) => [...row, 0], "id,time,x,y,timestamp"),
    { columns: { time: "time" } },
  ],
  [
    ":1: it has both x and y, and longitude",
    changed((row) => [...row, 0, 0], "id,time,x,y,lat,lon"),
    { columns: { x: "x" } },
  ],
  ["There is no header", CLEAN.slice(12), { columns: { id: 1, time: 2, x: 3, y: 4 } }],
  [':2: "01/02/2024 10:00:00" does not start with its year', timed(slashed), { dates: "day-first" }],
  [':44: "a" has another position at this time, on line 8', `${CLEAN}a,3,0,0\n`, { duplicates: "first" }],
  ["its times are frames", timed((t) => 10 * t, "id,frame,x,y"), { frameRate: 10 }],
  ["is no Unix time", timed((t) => 9e12 + 1000 * t), { timeUnit: "ms" }],
  [
    ':2: "1.000" could be 1 or 1000',
    changed(([id, t, x, y]) => [id, t, (x - 0.5).toLocaleString("de"), y - 0.25], "id;t;x;y", ";"),
    { decimal: "comma" },
  ],
])("says that %s, and names the key that settles it", async (message, content, options) => {
  const error = await readAsTrace(content).catch((thrown) => thrown);
  expect([error.name, error.message]).toEqual(["InputError", expect.stringContaining(message)]);
  expect(error.message).toContain(`traffic.trace.${Object.keys(options)[0]}`);
  expect((await readAsTrace(content, options)).links).toEqual(PASSING_LINKS);
});

it.each([
  [`${CLEAN}a,21,oops,0`, ':44: x is "oops", which is not a number'],
  [`${CLEAN}a,21,1,5,0,5`, ":44: this row has 6 cells, and the header 4. A number with a decimal comma needs quotes"],
  [`${CLEAN}a,21`, ":44: this row has 2 cells"],
  [`${CLEAN}"a,21,1,1\n`, ":44: a quote that opens in this row is not closed"],
  [`${CLEAN}a,${iso(0)},1,1`, "and the first time was a number"],
  [`${CLEAN}\u001b[2J,1,1,1`, "must not hold a control character"],
  ["id,time,x,y\na,2024-02-30 10:00,1,1", "is not a time"],
  ["id,time,lat,lon\na,0,139.7,35.7", ":2: longitude 35.7 and latitude 139.7 are not on the globe"],
  ["id,time,x,y\n", "it has no vehicle"],
  ["Dear reader", "starts no format that twohop knows"],
  [gzipSync(CLEAN).subarray(0, 100), "its gzip data is cut short"],
  ["PK\u0003\u0004", "a zip file or a spreadsheet"],
])("refuses a damaged table (%#)", async (content, message) => {
  await expect(readAsTrace(content)).rejects.toThrow(message);
});

it("reads a legacy code page, and says so", async () => {
  const content = Buffer.from(CLEAN.replace(/^a,/gm, "\xe9\x80,"), "latin1");
  const guessed = await readAsTrace(content);
  expect([guessed.links[0][1], guessed.warnings[0]]).toEqual(["é€", expect.stringContaining("traffic.trace.encoding")]);
  expect((await readAsTrace(content, { encoding: "windows-1251" })).links[0][1]).toBe("йЂ");
});

it("makes no link during a gap or a jump, and says so", async () => {
  const gapped = tableOf(PASSING.filter(([id, t]) => id === "a" || t <= 9 || t >= 19));
  const { links, warnings } = await readAsTrace(gapped);
  expect([links, warnings[0]]).toEqual([[["a", "b", 8.5, 9]], expect.stringContaining("gap")]);
  expect((await readAsTrace(gapped, { maxGap: 10 })).links).toEqual(PASSING_LINKS);
  const jumping = await readAsTrace(changed(([id, t, x, y]) => [id, t, id === "a" ? x : t < 10 ? 0 : 5000, y]));
  expect([jumping.links, jumping.warnings[0]]).toEqual([[], expect.stringContaining("Implausible speeds")]);
});

// At 52° north on WGS 84, a degree of latitude is 111,267 m and one of longitude 68,678 m.
const inDegrees = (header, west = 10) =>
  changed(([id, t, x, y]) => [id, t, 52 + y / 111_267, ((west + x / 68_678 + 180) % 360) - 180], header);

it.each([10, 179.98])("reads a GPS log at longitude %d, with infostations in degrees", async (west) => {
  const site = [west + 1000.5 / 68_678, 52];
  const sites = [site, { latitude: site[1], longitude: site[0] }, site.toReversed().with(1, 10)];
  const { links, warnings } = await readAsTrace(inDegrees("id,time,lat,lng", west), {}, sites);
  const near = (time) => expect.closeTo(time, 2);
  expect(links).toContainEqual(["a", "b", near(8.5), near(12.5)]);
  for (const id of ["infostation-0", "infostation-1"]) expect(links).toContainEqual([id, "a", 0, near(10)]);
  expect(warnings).toEqual([expect.stringContaining("No vehicle is ever within range of infostation-2")]);
});

it("does not guess whether x and y are degrees", async () => {
  await expect(readAsTrace(inDegrees("id,time,y,x"))).rejects.toThrow("look like degrees");
  expect((await readAsTrace(inDegrees("id,time,y,x"), { units: "degrees" })).links).toHaveLength(1);
});

it("reads NGSIM in feet and milliseconds, where an id can come back as another vehicle", async () => {
  const row = ([id, t, x, y]) => [id === "a" ? 1 : 2, 10 * t, 210, 1_163_019_100 + 1000 * t, y / 0.3048, x / 0.3048];
  const rows = [...PASSING, ["a", 500, 0, 0], ["a", 501, 9, 0]].map(row);
  const headed = tableOf(rows, "Vehicle_ID,Frame_ID,Total_Frames,Global_Time,Local_X,Local_Y");
  const bare = tableOf(
    rows.map((cells) => [...cells, ...Array(12).fill(0)]),
    "",
    "  ",
  );
  for (const content of [headed, bare]) {
    const { format, vehicles, links } = await readAsTrace(content);
    expect([format, vehicles.map(({ id }) => id), links]).toEqual([
      "ngsim",
      ["1", "2", "1#2"],
      [["1", "2", 8.5, 12.5]],
    ]);
  }
});

it("reads highD, whose positions are corners and whose times are frames", async () => {
  const row = ([id, t, x, y]) =>
    id === "a" ? [25 * t, id, x - 2, y - 1, 4, 2] : [25 * t, id, x - 8, y - 1.25, 16, 2.5];
  expect(await readAsTrace(changed(row, "frame,id,x,y,width,height"))).toMatchObject({
    format: "highd",
    links: PASSING_LINKS,
  });
});
