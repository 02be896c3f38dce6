import { appendFileSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun, run, sweep } from "../../../index.js";
import { greeting, SILENT_VEHICLES } from "../../support/programs.js";
import { TWO_HOP } from "../../support/protocol-files.js";
import { SMALL } from "../../support/scenarios.js";
import { PASSING, tableOf } from "../../support/traces.js";
import { emulate, ROOT, resultsOf, scratch, succeed } from "../../support/twohop.js";

async function expectToRepeat(original, sources) {
  const moved = join(scratch(), "moved");
  await succeed(["report", original.folder]);
  renameSync(original.folder, moved);
  for (const folder of sources) rmSync(folder, { recursive: true });
  for (const name of ["scenario.yaml", "report.html"]) {
    const text = readFileSync(join(moved, name), "utf8");
    for (const path of [...sources, process.execPath]) expect(text).not.toContain(path.slice(1));
  }
  rmSync(join(moved, "report.html"));
  const { stderr, cwd } = await succeed(["run", join(moved, "scenario.yaml"), "--out", "again"]);
  expect([stderr, resultsOf({ folder: join(cwd, "again") })]).toEqual(["", resultsOf({ folder: moved })]);
  return moved;
}

it("repeats a run from its folder, after that is moved and the originals are gone", async () => {
  const data = scratch({ "t.csv": tableOf(PASSING) });
  const scenario = {
    traffic: { trace: join(data, "t.csv") },
    road: { infostations: [[1000, 0]] },
    content: { file: "c.bin", blockSize: 2 },
    protocol: "mine/p.ts",
  };
  const files = { "c.bin": "some content", "mine/p.ts": 'export { default } from "../lib/h";', "lib/h.mts": TWO_HOP };
  const original = await emulate(scenario, [], files);
  const moved = await expectToRepeat(original, [data, join(original.folder, "..")]);
  expect(readRun(moved).scenario.protocol.name).toBe(join(moved, "inputs/protocol/mine/p.ts"));
});

it("does so for a program whose script and interpreter are named by absolute paths", async () => {
  const elsewhere = scratch({
    "p.cjs": greeting(SILENT_VEHICLES, 'require("./name.cjs")'),
    "name.cjs": 'module.exports = "far";',
  });
  const original = await emulate({ ...SMALL, protocol: { command: `${process.execPath} ${elsewhere}/p.cjs` } });
  await expectToRepeat(original, [elsewhere, join(original.folder, "..")]);
});

it("keeps the size and hash of a large input, and warns when they differ", async () => {
  const data = scratch({ "t.csv": `# ${"x".repeat(1000)}\n`.repeat(17_000).replace(/^/, tableOf(PASSING)) });
  const { folder } = await emulate({ traffic: { trace: join(data, "t.csv") }, content: { size: 10 } });
  const [record] = JSON.parse(readFileSync(join(folder, "inputs.json"), "utf8"));
  expect(record).toMatchObject({ kept: false, size: readFileSync(join(data, "t.csv")).length });
  expect(readFileSync(join(folder, "scenario.yaml"), "utf8")).not.toContain(data);
  const again = async () => (await succeed(["run", join(folder, "scenario.yaml")])).stderr;
  expect(await again()).not.toContain("differs");
  appendFileSync(join(data, "t.csv"), "\n");
  expect(await again()).toContain(`t.csv had ${record.size} bytes with SHA-256 ${record.sha256.slice(0, 12)}`);
});

it("puts no absolute path into the report of a comparison", async () => {
  const starter = join(ROOT, "examples/starter.ts");
  const cwd = scratch();
  await succeed([
    "compare",
    "three-cars",
    "--protocols",
    `direct,${starter}`,
    "--replications",
    "1",
    "--out",
    join(cwd, "out"),
    "--report",
  ]);
  const page = readFileSync(join(cwd, "out/report.html"), "utf8");
  expect([page.includes(starter), page.includes(cwd), page.includes("starter.ts")]).toEqual([false, false, true]);
});

it("gives a script every flag, and warns of an option that is none", async () => {
  const [folder, warnings] = [scratch(), []];
  const options = {
    protocol: "direct",
    seed: 7,
    noPayload: true,
    report: true,
    onWarning: (text) => warnings.push(text),
  };
  const { summary } = await run("three-cars", { ...options, out: join(folder, "run"), procesess: 1 });
  expect(summary).toMatchObject({ protocol: "direct", seed: 7, payloads: false });
  writeFileSync(join(folder, "p.ts"), TWO_HOP.replace("onPacket", "onTick() {},\nonPacket"));
  await sweep("three-cars", {
    ...options,
    protocol: join(folder, "p.ts"),
    out: join(folder, "sweep"),
    replications: 1,
  });
  expect(JSON.parse(readFileSync(join(folder, "sweep/replications/1-1.json"), "utf8")).seed).toBe(7);
  for (const name of ["run", "sweep"])
    expect(readFileSync(join(folder, name, "report.html"), "utf8")).toContain("twohop");
  expect(warnings).toEqual([
    'run() has no option "procesess", so it is ignored. Did you mean "processes"?',
    expect.stringContaining("no hook is called onTick"),
  ]);
});
