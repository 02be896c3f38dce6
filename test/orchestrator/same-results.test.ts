import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { SMALL } from "../support/scenarios.js";
import { emulate, resultsOf } from "../support/twohop.js";

const LOG = ["--log", "packets"];
let first;
beforeAll(async () => {
  first = await emulate(SMALL, [...LOG, "--processes", "1"]);
});

it.each([
  ["2", "ipc"],
  ["5", "ipc"],
  ["per-node", "ipc"],
  ["1", "tcp"],
  ["2", "tcp"],
  ["5", "tcp"],
  ["per-node", "tcp"],
])("gives the same bytes on %s processes over %s", async (processes, transport) => {
  const run = await emulate(SMALL, [...LOG, "--processes", processes, "--transport", transport]);
  expect(resultsOf(run)).toEqual(resultsOf(first));
  const hosts = processes === "per-node" ? run.vehicles().length + 3 : Number(processes);
  expect(new Set(run.execution.hosts.map(({ pid }) => pid)).size).toBe(hosts);
});

it("repeats a run from its stored scenario", async () => {
  expect(resultsOf(await emulate(join(first.folder, "scenario.yaml"), LOG))).toEqual(resultsOf(first));
});

it("gives other results for another seed", async () => {
  const other = resultsOf(await emulate(SMALL, [...LOG, "--seed", "2"]));
  for (const name of ["summary.json", "vehicles.csv", "contacts.csv"])
    expect(other[name]).not.toBe(resultsOf(first)[name]);
});

it("gives the same tables when packets' memory is used again as when a log keeps every packet", async () => {
  // Large enough for each vehicle to fill several chunks of its stores.
  const scenario = { ...SMALL, duration: 200, content: { size: "960 KiB", blockSize: "4 KiB" } };
  const [reused, kept] = [await emulate(scenario), await emulate(scenario, LOG)];
  expect(reused.summary.vehicles.verified).toBeGreaterThan(5);
  for (const name of ["summary.json", "vehicles.csv", "contacts.csv"])
    expect(resultsOf(reused)[name]).toBe(resultsOf(kept)[name]);
});
