// What shells, terminals and batch systems do to a run.
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { readRun } from "../../index.js";
import { childrenOf } from "../support/processes.js";
import { greeting, SILENT_VEHICLES } from "../support/programs.js";
import { twoHopWith } from "../support/protocol-files.js";
import { ENDLESS } from "../support/scenarios.js";
import { emulate, eventually, execute, json, MAIN, ROOT, scratch, succeed, twohop } from "../support/twohop.js";

const TWOHOP = `"${process.execPath}" "${MAIN}"`;
const PROGRAM = ["--set", `protocol={command: [${JSON.stringify(process.execPath)}, p.cjs]}`, "--processes", "1"];

it.runIf(process.platform === "linux")("runs, and sweeps from a script, under ulimit -v of 8 GB", async () => {
  const script = `import { sweep } from "${join(ROOT, "dist/index.js")}"; await sweep("three-cars", { protocol: "p.ts", replications: 1 });`;
  const cwd = scratch({ "p.ts": twoHopWith(""), "s.mjs": script });
  const line = `ulimit -v 8000000 && ${TWOHOP} run three-cars --out out && "${process.execPath}" s.mjs`;
  expect(await execute("sh", ["-c", line], { cwd })).toMatchObject({ code: 0, stderr: "" });
  expect(readRun(join(cwd, "out")).summary.vehicles.verified).toBe(2);
});

it("leaves a summary when its terminal hangs up", async () => {
  const [cwd, temporary] = [scratch({ "s.json": ENDLESS }), scratch()];
  const running = twohop(["run", "s.json", "--out", "out"], { cwd, env: { TMPDIR: temporary } });
  await eventually(() => existsSync(join(cwd, "out/vehicles.csv")));
  running.child.kill("SIGHUP");
  await running;
  expect([readRun(join(cwd, "out")).summary.status, readdirSync(temporary)]).toEqual(["interrupted", []]);
});

it("finishes a run whose protocol prints to a reader that has left", async () => {
  const cwd = scratch({ "p.ts": twoHopWith('process.stdout.write("slot\\n"); console.error("slot");') });
  await execute("sh", ["-c", `${TWOHOP} run three-cars --protocol p.ts --out out 2>&1 | head -1`], { cwd });
  expect(readRun(join(cwd, "out")).summary.status).toBe("complete");
});

it("blames no program for time in which everything was suspended", async () => {
  // The program owes its answer when it is suspended, and still owes it for half a second after it is resumed.
  const pause = `require("fs").writeFileSync("asked", "");
    const wait = () => new Promise((go) => setTimeout(go, 50));
    while (!require("fs").existsSync("suspended")) await wait();
    for (let n = 0; n < 10; n++) await wait();`;
  const cwd = scratch({
    "p.cjs": greeting(`await socket.receive(); ${pause} await socket.send(pack({})); ${SILENT_VEHICLES}`),
  });
  const running = twohop(["run", "three-cars", ...PROGRAM, "--timeout", "4"], { cwd });
  await eventually(() => existsSync(join(cwd, "asked")));
  const family = (pid) => [pid, ...childrenOf(pid).flatMap(family)];
  const all = family(running.child.pid);
  for (const pid of all) process.kill(pid, "SIGSTOP");
  writeFileSync(join(cwd, "suspended"), "");
  await sleep(5000);
  for (const pid of all) process.kill(pid, "SIGCONT");
  expect(await running).toMatchObject({ code: 0 });
});

it("starts a program in its own folder when TMPDIR is relative", async () => {
  const cwd = scratch({ "mine/p.cjs": greeting(SILENT_VEHICLES), "tmp/.keep": "" });
  await succeed(["run", "three-cars", ...PROGRAM, "--set", "protocol.folder=mine", "--timeout", "10"], {
    cwd,
    env: { TMPDIR: "tmp" },
  });
});

it("refuses too many nodes for a process each before it starts any", async () => {
  const { code, stderr, cwd } = await twohop(["run", "--set", "traffic.rate=2", "--processes", "per-node"]);
  expect([code, stderr, readdirSync(cwd)]).toEqual([2, expect.stringContaining("on the road at once"), []]);
});

it("inspects a node whose id starts with a minus", async () => {
  const { folder } = await emulate({ traffic: { vehicles: [{ id: "-5km", velocity: 50 }] }, content: { size: 10 } });
  expect((await json(["inspect", folder, "-5km"])).id).toBe("-5km");
});
