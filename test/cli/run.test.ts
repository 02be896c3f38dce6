import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../index.js";
import { execute, json, MAIN, scratch, succeed, twohop } from "../support/twohop.js";

it("runs a highway by default, on which most vehicles decode mid-road thanks to others", async () => {
  const { cwd, stdout } = await succeed(["run"]);
  const run = readRun(join(cwd, "runs/001-highway"));
  const measured = run.vehicles().filter((row) => row.measured);
  // Before the last infostation comes within range, all that a vehicle gets on the highway is from vehicles.
  const helped = measured.filter(
    ({ decodedAt, enter, leave }) => decodedAt > enter && decodedAt < enter + 0.9 * (leave - enter),
  );
  expect(helped.length).toBeGreaterThan(0.75 * measured.length);
  for (const text of [
    "verified by SHA-256",
    "median",
    "Throughput",
    "innovative",
    "Starved slots",
    "inspect runs/001-highway",
  ]) {
    expect(stdout).toContain(text);
  }
});

it("gives each run a new folder, and prints only summary.json with --json", async () => {
  const cwd = scratch();
  await succeed(["run", "three-cars"], { cwd });
  const summary = await json(["run", "three-cars", "--seed", "5"], { cwd });
  expect(readdirSync(join(cwd, "runs"))).toEqual(["001-three-cars", "002-three-cars"]);
  expect(summary).toEqual(JSON.parse(readFileSync(join(cwd, "runs/002-three-cars/summary.json"), "utf8")));
  expect((await json(["inspect"], { cwd })).summary.seed).toBe(5);
});

it("never writes into a folder that holds something", async () => {
  const cwd = scratch({ "out/notes.txt": "mine" });
  const { code, stderr } = await twohop(["run", "three-cars", "--out", "out"], { cwd });
  expect([code, readdirSync(join(cwd, "out"))]).toEqual([2, ["notes.txt"]]);
  expect(stderr).toContain("out: already exists and is not empty");
});

it.each([
  [["run", "bad.yaml"], 'bad.yaml:2:3: radio.rnage: unknown key. Did you mean "range"?'],
  [["run", "three-car"], 'Did you mean "three-cars"?'],
  [["run", "--protocol", "twohop"], 'Did you mean "two-hop"?'],
  [["run", "--seed", "abc"], "--seed abc: seed:"],
  [["run", "--seed", "1", "--seed", "2"], "--seed: is given more than once"],
  [["run", "--processes", "0"], "processes: must be a whole number from 1"],
  [["run", "--proceses", "2"], "Did you mean --processes?"],
  [["run", "--set", "radio.range"], "expected key=value"],
  [["rnu"], 'Did you mean "run"?'],
  [["inspect"], "There is no run under runs/"],
  [["inspect", "."], "is not a run folder"],
])("refuses %j with exit code 2, and leaves nothing", async (args, message) => {
  const { code, stdout, stderr, cwd } = await twohop(args, { cwd: scratch({ "bad.yaml": "radio:\n  rnage: 1\n" }) });
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(existsSync(join(cwd, "runs"))).toBe(false);
});

it("writes a scenario that runs, and does not overwrite it", async () => {
  const { cwd } = await succeed(["new", "scenario", "mine"]);
  expect((await json(["run", "mine.yaml", "--set", "duration=1", "--set", "road.length=500"], { cwd })).status).toBe(
    "complete",
  );
  const schema = /\$schema=(.*)/.exec(readFileSync(join(cwd, "mine.yaml"), "utf8"))[1];
  expect(existsSync(join(cwd, schema))).toBe(true);
  expect((await twohop(["new", "scenario", "mine"], { cwd })).code).toBe(2);
});

it.runIf(process.platform === "linux")("shows a progress bar with the time left on a terminal", async () => {
  const { stdout } = await execute("script", ["-qec", `"${process.execPath}" "${MAIN}" run`, "/dev/null"], {
    env: { TERM: "xterm" },
  });
  expect(stdout).toMatch(/█+░+ +\d+% +\d+ s left/);
});

it.each([
  ["run", "ipc or tcp. Default: ipc"],
  ["run", "links or packets. Default: links"],
  ["new", "scenario, protocol or study"],
  ["trace", "sumo-fcd"],
])("lists the choices in the help of %s: %s", async (command, choices) => {
  expect((await succeed([command, "--help"])).stdout.replace(/\s+/g, " ")).toContain(choices);
});
