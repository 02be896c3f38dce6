// What holds in every run, on random scenarios.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../index.js";
import { deliveriesOf, expectTruePayloads, expectTrueRanks, expectWithinRange } from "./support/audit.js";
import { alive } from "./support/processes.js";
import { CONTENT, inputsOf, LICENSE, SOAK_SEED, scenarioOf, TRIALS } from "./support/soak-scenarios.js";
import { resultsOf, scratch, twohop } from "./support/twohop.js";

it.each(TRIALS)(`holds every invariant in run %$ of seed ${SOAK_SEED}`, async (trial) => {
  const { code, processes, transport, fault } = trial;
  const scenario = scenarioOf(trial);
  const [cwd, temporary] = [scratch({ "s.json": scenario, ...inputsOf(trial) }), scratch()];
  const on = async (out, ...flags) => {
    const { code: exit, stderr } = await twohop(["run", "s.json", "--log", "packets", "--out", out, ...flags], {
      cwd,
      env: { TMPDIR: temporary },
    });
    expect(fault ? [0, 1] : [0], `${stderr}${JSON.stringify(scenario)}`).toContain(exit);
    const run = readRun(join(cwd, out));
    expect(run.summary.status).toBe(exit === 0 ? "complete" : "failed");
    return run;
  };
  const [run, alone] = await Promise.all([
    on("many", "--processes", processes, "--transport", transport),
    on("one", "--processes", "1"),
  ]);
  expect([
    alive([run, alone].flatMap(({ execution }) => execution.hosts.map(({ pid }) => pid))),
    readdirSync(temporary),
    run.summary.status,
  ]).toEqual([[], [], alone.summary.status]);
  if (run.summary.status === "failed") return;
  expect(resultsOf(run), JSON.stringify(scenario)).toEqual(resultsOf(alone));

  const deliveries = await deliveriesOf(run);
  const { vehicles, packets, downloads = vehicles } = run.summary;
  const overLinks = run.contacts().reduce((sum, { aToB, bToA }) => sum + aToB + bToA, 0);
  expect([vehicles.verified, downloads.verified, overLinks, deliveries.length]).toEqual([
    vehicles.decoded,
    downloads.decoded,
    packets.delivered,
    packets.delivered,
  ]);
  expectTruePayloads(run, deliveries, trial.files ? CONTENT : LICENSE);
  if (code.decoder !== "peeling") expectTrueRanks(run, deliveries);
  if (scenario.road?.length) expectWithinRange(run, deliveries);
});
