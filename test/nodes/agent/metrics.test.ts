import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const fileOf = (body, more = "") => `import { twoHop } from "twohop/protocols";
  export default { name: "mine", ${more} vehicle(node) { const hooks = twoHop.vehicle(node); ${body}; return hooks; } };`;

const MEASURING = fileOf(
  `node.every(1, () => { node.count("seconds"); node.broadcast(7); });
   node.after(50, () => node.velocity.x > 0 && node.observe("speed, forward", node.velocity.x));
   hooks.onDecoded = () => node.count("finished", -2)`,
  `infostation(node) { node.every(100, () => node.count("seconds", 100)); return {}; },`,
);

it("carries a protocol's measures to the summary, the table, the log and the terminal", async () => {
  const cwd = scratch({ "p.ts": MEASURING });
  const { stdout } = await succeed(["run", "three-cars", "--protocol", "p.ts", "--out", "out"], { cwd });
  const { metrics, control } = JSON.parse(readFileSync(join(cwd, "out/summary.json"), "utf8"));
  // The trips are 280, 280 and 240 s with their ramps. The infostations are there from -40 s to 240 s.
  expect(metrics).toEqual({
    finished: { kind: "count", total: -4, count: 3, mean: -4 / 3 },
    seconds: { kind: "count", total: 800, count: 3, mean: 800 / 3, infostations: { total: 400, count: 2, mean: 200 } },
    "speed, forward": { kind: "observe", total: 55, count: 2, mean: 27.5 },
  });
  expect(control).toMatchObject({ messages: 800, bytes: 800 * 13, broadcasts: { sent: 800, lost: 0 } });
  const rows = parse(readFileSync(join(cwd, "out/vehicles.csv")));
  expect(rows.map((row) => [row[0], ...row.slice(13)])).toEqual([
    ["id", "metric.finished", "metric.seconds", "metric.speed, forward"],
    ["a", "-2", "280", "25"],
    ["b", "0", "280", ""],
    ["c", "-2", "240", "30"],
  ]);
  expect(stdout).toMatch(/seconds +800 in all, 266.7 a vehicle; at infostations 400 in all, 200 each/);
  expect((await succeed(["inspect", "out"], { cwd })).stdout).toMatch(/^c .* -2 +240 +30$/m);
  expect((await succeed(["inspect", "out", "infostation-1"], { cwd })).stdout).toContain("own measures: seconds 200");
});

it("gives a comparison each measure's interval and paired difference", async () => {
  const counting = (amount) => fileOf(`node.count("x", ${amount}); node.velocity.y < 0 && node.observe("y", -3)`);
  const cwd = scratch({
    "s.json": SMALL,
    "one.ts": counting("node.random()"),
    "two.ts": counting("node.random() + 2"),
  });
  const protocols = "./one.ts,./two.ts,direct";
  await succeed(["compare", "s.json", "--protocols", protocols, "--replications", "3", "--out", "out"], { cwd });
  const table = (name) => parse(readFileSync(join(cwd, "out", name)), { columns: true });
  const [one, two, direct] = table("results.csv");
  const own = table("vehicles.csv").filter(({ protocol }) => protocol === "./one.ts");
  const sums = ["1", "2", "3"].map((number) => own.filter(({ replication }) => replication === number));
  const total = (rows) => rows.reduce((sum, row) => sum + Number(row["metric.x"]), 0);
  const mean = total(own) / own.length;
  const squares = sums.reduce((sum, rows) => sum + (total(rows) - mean * rows.length) ** 2, 0);
  // Student's factor for two degrees of freedom.
  const margin = (4.302653 * Math.sqrt(squares / 6)) / (own.length / 3);
  expect(Number(one["metric.x"])).toBeCloseTo(mean, 9);
  expect(Number(one["metric.xLow"])).toBeCloseTo(mean - margin, 5);
  for (const end of ["", "Low", "High"]) expect(Number(two[`metric.xDifference${end}`])).toBeCloseTo(2, 9);
  expect([one["metric.yHigh"], direct["metric.x"], direct["metric.xDifference"]]).toEqual(["-3", "", ""]);
});

it("gives an open-loop protocol's timers and headers the same results as lockstep does", async () => {
  const body = `node.every(0.7, () => node.log("at", [node.position, node.velocity, node.links.length]));
    const { next } = hooks;
    hooks.next = (link) => next(link) && { packet: next(link), header: "x".repeat(link.sent) };
    hooks.onLeave = () => node.observe("left", node.time)`;
  const station = `infostation: (node) => (node.every(3, () => node.log("tick")), { onLeave: () => node.count("at", node.time) }),`;
  const on = (openLoop, processes) =>
    emulate({ ...SMALL, protocol: "./p.ts" }, ["--log", "packets", "--processes", processes], {
      "p.ts": fileOf(body, `openLoop: ${openLoop}, ${station}`),
    });
  const lockstep = await on(false, "1");
  expect(lockstep.summary.control.bytes).toBeGreaterThan(0);
  expect(resultsOf(await on(true, "3"))).toEqual(resultsOf(lockstep));
});

it.each([
  [(node) => node.observe("x", Number.NaN), 'observe("x") needs a finite number, but got NaN'],
  [(node) => node.observe("x"), "but got undefined"],
  [(node) => node.count("x", "1"), "needs a finite number"],
  [(node) => node.count(""), "takes first a name"],
  [(node) => [node.count("x"), node.observe("x", 1)], "both count() and observe()"],
  [(node) => Array.from({ length: 101 }, (_, n) => node.count(`m${n}`)), '100 measures, and "m100" is one more'],
])("refuses %s", async (start, message) => {
  await expect(
    scriptLinks({ name: "test", vehicle: (node) => ({ started: start(node) }) }, [["a", "b", 0, 1]]),
  ).rejects.toThrow(message);
});

it.each([
  ['node.id === "a" ? node.count("x") : node.observe("x", 1)', "both count() and observe()"],
  ['node.count(node.id === "a" ? "x" : "xLow")', '"x" and "xLow" would share a column'],
])("fails a run whose nodes disagree: %s", async (body, message) => {
  const { code, stderr } = await twohop(["run", "three-cars", "--protocol", "p.ts"], {
    cwd: scratch({ "p.ts": fileOf(body) }),
  });
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});
