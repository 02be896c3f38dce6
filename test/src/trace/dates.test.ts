import { expect, it } from "vitest";
import { PASSING, PASSING_LINKS, readAsTrace, tableOf } from "../../support/traces.js";

const timed = (time, header = "id,time,x,y") =>
  tableOf(
    PASSING.map(([id, t, x, y]) => [id, time(t), x, y]),
    header,
  );
/** The trace passes midnight, and the end of a month, after 10 s. */
const at = (t) => new Date(Date.UTC(2024, 0, 31, 23, 59, 50 + t));
const [day, clock] = [(t) => at(t).toJSON().slice(0, 10), (t) => at(t).toJSON().slice(11, 19)];
const digits = (text) => text.replace(/\D/g, "");
const serial = (t) => at(t).getTime() / 86_400_000 + 25_569;
const english = (t, style) => `"${at(t).toLocaleString("en-US", { timeZone: "UTC", timeStyle: "medium", ...style })}"`;
const linksOf = ({ links, start }) => links.map(([a, b, ...times]) => [a, b, ...times.map((time) => time - start)]);

it.each([
  ["yyyyMMddHHmmss", timed((t) => digits(day(t) + clock(t)))],
  ["the same with milliseconds", timed((t) => digits(at(t).toJSON()))],
  ["yyMMddHHmmss", timed((t) => digits(day(t) + clock(t)).slice(2))],
  ["ISO's basic form", timed((t) => `${digits(day(t))}T${digits(clock(t))}Z`)],
  ["a date beside HHMMSS", timed((t) => [day(t), digits(clock(t))], "id,date,time,x,y")],
  ["the same without leading zeros", timed((t) => [digits(day(t)), Number(digits(clock(t)))], "id,date,time,x,y")],
  ["HHMMSS alone", timed((t) => digits(clock(t)))],
  ["a date under another name", timed((t) => [day(t), clock(t)], "id,recorded,time,x,y")],
  ["a day's number", timed((t) => [t < 10 ? 1 : 2, clock(t)], "id,day,time,x,y")],
  [
    "a column for each part",
    timed((t) => `${day(t)}-${clock(t)}`.split(/\D/).map(Number), "id,year,month,day,hour,minute,sec,x,y"),
  ],
  ["clock times alone", timed(clock)],
  ["clock times, newest first", tableOf(PASSING.toReversed().map(([id, t, x, y]) => [id, clock(t), x, y]))],
  ["a spreadsheet's days", timed((t) => serial(t).toFixed(10))],
  ["the same to five places", timed((t) => serial(t).toFixed(5))],
  ["a spreadsheet's date beside a clock", timed((t) => [Math.floor(serial(t)), clock(t)], "id,date,time,x,y")],
  ["a month's name", timed((t) => english(t, { dateStyle: "medium" }))],
  ["a weekday too", timed((t) => english(t, { dateStyle: "full" }))],
  ["HTTP's dates", timed((t) => `"${at(t).toUTCString()}"`)],
  ["31-Jan-24", timed((t) => `${t < 10 ? "31-Jan" : "01-Feb"}-24 ${clock(t)}`)],
  ["the form of date(1)", timed((t) => `${t < 10 ? "Wed Jan 31" : "Thu Feb  1"} ${clock(t)} UTC 2024`)],
  ["a day that can only come first", timed((t) => `${day(t).split("-").reverse().join("/")} ${clock(t)}`)],
])("reads %s", async (_, content) => {
  expect(linksOf(await readAsTrace(content))).toEqual(PASSING_LINKS);
});

it("reads HH:MM, and says so", async () => {
  const trace = await readAsTrace(timed((t) => `8:${String(t).padStart(2, "0")}`));
  expect([trace.start, linksOf(trace), trace.warnings[0]]).toEqual([
    28_800,
    [["a", "b", 510, 750]],
    expect.stringContaining("hours and minutes"),
  ]);
});

it("leaves clock times as they are beside one date, and names that column", async () => {
  const { start, warnings } = await readAsTrace(
    timed((t) => [day(0), `08:00:${String(t).padStart(2, "0")}`], "id,day,time,x,y"),
  );
  expect([start, warnings[0]]).toEqual([28_800, expect.stringContaining('"day" looks like a date')]);
});

it("takes a morning and an evening for one day, and refuses a clock that goes round", async () => {
  const rows = (times) => tableOf(times.map((time) => ["a", time, 0, 0]));
  expect(await readAsTrace(rows(["06:00:00", "06:01:00", "19:30:00", "19:31:00"]))).toMatchObject({
    start: 21_600,
    end: 70_260,
  });
  const twoDays = Array.from({ length: 96 }, (_, n) => new Date(1_800_000 * n).toJSON().slice(11, 19));
  await expect(readAsTrace(rows(twoDays))).rejects.toThrow(":50: the clock passes midnight");
});

it("does not take a padded count for HHMMSS", async () => {
  const rows = Array.from({ length: 3000 }, (_, n) => [
    n % 30,
    String(Math.floor(n / 30)).padStart(6, "0"),
    500 * (n % 30),
    0,
  ]);
  expect(await readAsTrace(tableOf(rows))).toMatchObject({ end: 99, units: { time: "s" } });
});
