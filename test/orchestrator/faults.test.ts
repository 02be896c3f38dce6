import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../index.js";
import { alive, childrenOf } from "../support/processes.js";
import { ENDLESS } from "../support/scenarios.js";
import { eventually, scratch, succeed, twohop } from "../support/twohop.js";

/** A run that has finished some vehicles, and has a temporary folder to itself. */
async function underWay(...flags) {
  const [cwd, temporary] = [scratch({ "s.json": ENDLESS }), scratch()];
  const running = twohop(["run", "s.json", "--out", "out", "--processes", "2", ...flags], {
    cwd,
    env: { TMPDIR: temporary },
  });
  const table = join(cwd, "out/vehicles.csv");
  await eventually(() => existsSync(table) && statSync(table).size > 2000);
  return { running, hosts: childrenOf(running.child.pid), folder: join(cwd, "out"), temporary };
}

async function expectTidyEnd({ hosts, folder, temporary }, status) {
  expect(alive(hosts)).toEqual([]);
  expect(readdirSync(temporary)).toEqual([]);
  const run = readRun(folder);
  expect(run.summary.status).toBe(status);
  expect(run.vehicles().length).toBe(run.summary.vehicles.total);
  expect((await succeed(["inspect", folder])).stdout).toContain("Only vehicles that had left are counted");
}

it("fails, naming the host and the time, when a host is killed", async () => {
  const run = await underWay();
  process.kill(run.hosts[1], "SIGKILL");
  const { code, stderr } = await run.running;
  expect(code).toBe(1);
  expect(stderr).toMatch(
    new RegExp(`host \\d \\(process ${run.hosts[1]}\\) was killed by SIGKILL, at about [-\\d.]+ s`),
  );
  await expectTidyEnd(run, "failed");
});

it("fails when a host is stopped", async () => {
  const run = await underWay("--timeout", "3");
  process.kill(run.hosts[0], "SIGSTOP");
  const { code, stderr } = await run.running;
  expect(code).toBe(1);
  expect(stderr).toContain(`(process ${run.hosts[0]}) has been silent for 3 s`);
  await expectTidyEnd(run, "failed");
});

it.each(["SIGINT", "SIGTERM"])("keeps what was finished on %s", async (signal) => {
  const run = await underWay();
  run.running.child.kill(signal);
  expect((await run.running).code).toBe(130);
  await expectTidyEnd(run, "interrupted");
});

it("leaves no host, and no folder that passes for complete, when the orchestrator is killed", async () => {
  const { running, hosts, folder, temporary } = await underWay();
  running.child.kill("SIGKILL");
  await eventually(() => alive(hosts).length === 0);
  expect(readdirSync(temporary)).toEqual([]);
  expect(() => readRun(folder)).toThrow("still going, or was killed");
});
