import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { alive, childrenOf } from "../../support/processes.js";
import { ENDLESS, SMALL } from "../../support/scenarios.js";
import { emulate, eventually, injecting, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

/** A run that has finished some vehicles, and has a temporary folder to itself. */
async function underWay(flags = [], env = {}) {
  const [cwd, temporary] = [scratch({ "s.json": ENDLESS }), scratch()];
  const running = twohop(["run", "s.json", "--out", "out", "--processes", "2", ...flags], {
    cwd,
    env: { TMPDIR: temporary, ...env },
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
  await succeed(["report", folder]);
  expect(readFileSync(join(folder, "report.html"), "utf8")).toContain(`"status":"${status}"`);
}

const ON_FRAMES = ["--set", "radio={channel: 802.11p, range: 3}", "--set", "content={size: 2000, blockSize: 2000}"];

it.each([[[]], [ON_FRAMES]])("fails, naming the host and the time, when a host is killed, with %j", async (flags) => {
  const run = await underWay(flags);
  process.kill(run.hosts[1], "SIGKILL");
  const { code, stderr } = await run.running;
  expect(code).toBe(1);
  expect(stderr).toMatch(
    new RegExp(`host \\d \\(process ${run.hosts[1]}\\) was killed by SIGKILL, at about [-\\d.]+ s`),
  );
  await expectTidyEnd(run, "failed");
});

it("knows from a host's results how far it had come, if it is killed before a heartbeat has said so", async () => {
  const withoutHeartbeats = injecting(`const { send } = zeromq.Dealer.prototype;
    Object.defineProperty(zeromq.Dealer.prototype, "send", { async value(parts) {
      if (!Buffer.from(parts[0]).includes("alive")) await send.call(this, parts);
    } });`);
  const run = await underWay([], withoutHeartbeats);
  process.kill(run.hosts[1], "SIGKILL");
  const { stderr } = await run.running;
  const time = Number(/was killed by SIGKILL, at about ([-\d.]+) s/.exec(stderr)?.[1]);
  // Vehicles are dealt to the two hosts in turn, so the killed host saw one of the first two leave.
  const [first, second] = readRun(run.folder).vehicles();
  expect(time, stderr).toBeGreaterThanOrEqual(Math.min(first.leave, second.leave));
});

it("names no time of an earlier replication when a host that is used again is killed", async () => {
  // The host sends no heartbeat, and dies in its second run just before it would report its first results.
  const env = injecting(`const { send } = zeromq.Dealer.prototype;
    let runs = 0;
    Object.defineProperty(zeromq.Dealer.prototype, "send", { async value(parts) {
      const says = (type) => Buffer.from(parts[0]).includes(type);
      if (says("ready")) runs++;
      if (runs === 2 && says("reached")) process.kill(process.pid, "SIGKILL");
      if (!says("alive")) await send.call(this, parts);
    } });`);
  const { code, stderr } = await twohop(["sweep", "three-cars", "--replications", "2", "--processes", "1"], { env });
  expect([code, stderr]).toEqual([1, expect.stringContaining("was killed by SIGKILL, before it reported a step")]);
});

it("fails when a host is stopped", async () => {
  const run = await underWay(["--timeout", "3"]);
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

it("fails when a host is stuck", async () => {
  const run = await underWay(["--timeout", "3"], injecting('process.on("SIGUSR2", () => { for (;;); });'));
  process.kill(run.hosts[0], "SIGUSR2");
  const { code, stderr } = await run.running;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/has been silent for 3 s, at about [-\d.]+ s/)]);
  await expectTidyEnd(run, "failed");
});

it("fails when a protocol never finishes loading", async () => {
  const cwd = scratch({ "p.mjs": "await new Promise(() => {});" });
  const { code, stderr } = await twohop(
    ["run", "three-cars", "--protocol", "p.mjs", "--timeout", "5", "--processes", "1"],
    { cwd },
  );
  expect([code, stderr]).toEqual([1, expect.stringContaining("p.mjs has not finished loading")]);
});

it("holds the other hosts back while one is slow, and loses nothing", async () => {
  const scenario = { ...SMALL, duration: "12 h" };
  const cwd = scratch({ "s.json": scenario });
  const running = twohop(["run", "s.json", "--out", "out", "--processes", "2"], { cwd });
  await eventually(() => existsSync(join(cwd, "out/vehicles.csv")));
  const [slow] = childrenOf(running.child.pid);
  const written = () => statSync(join(cwd, "out/contacts.csv")).size;
  process.kill(slow, "SIGSTOP");
  await sleep(3000);
  const paused = written();
  process.kill(slow, "SIGCONT");
  expect((await running).code).toBe(0);
  expect(paused).toBeLessThan(written() / 2);
  expect(resultsOf({ folder: join(cwd, "out") })).toEqual(resultsOf(await emulate(scenario)));
});

it.each([
  ["drops frames", "parts = [Buffer.alloc(0)];", /packets went missing between infostation-0 and a, from -40 s to 0 s/],
  ["flips a bit", "parts[0][28 + 350] ^= 1;", /[ac] decoded a wrong file at 112/],
  ["cuts a frame short", "parts[0] = parts[0].subarray(0, 40);", /a frame of 40 bytes is cut short/],
])("fails loudly when the transport %s", async (_, damage, message) => {
  const env = injecting(`const { send } = zeromq.Push.prototype;
    Object.defineProperty(zeromq.Push.prototype, "send", { value(parts) { ${damage} return send.call(this, parts); } });`);
  const { code, stderr, cwd } = await twohop(["run", "three-cars", "--out", "out", "--processes", "1"], { env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(readRun(join(cwd, "out")).summary.status).toBe("failed");
});
