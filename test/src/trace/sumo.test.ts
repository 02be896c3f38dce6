import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { describeWith, findSumo } from "../../support/needs.js";
import { alive, childrenOf } from "../../support/processes.js";
import { movementOf } from "../../support/traces.js";
import { eventually, filesUnder, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const CONFIG = `<configuration>
  <input><net-file value="../net/grid.net.xml"/><route-files value="cars.rou.xml"/><additional-files value="loop.add.xml"/></input>
  <output><tripinfo-output value="missing/trips.xml"/><fcd-output value="own.xml"/></output>
  <report><verbose value="true"/></report>
</configuration>`;
const SCENARIO = { traffic: { trace: "sim/city.sumocfg" }, road: { infostations: [[0, 0]] }, content: { size: 4096 } };

function city(end = 60) {
  const cwd = scratch({
    "s.json": SCENARIO,
    "net/.keep": "",
    "sim/city.sumocfg": CONFIG,
    "sim/loop.add.xml":
      '<additional><inductionLoop id="l" lane="A0B0_0" pos="10" period="60" file="loop.xml"/></additional>',
    "sim/cars.rou.xml": `<routes><flow id="f" from="A0B0" to="B1A1" begin="0" end="${end}" period="exp(0.2)"/></routes>`,
  });
  execFileSync("netgenerate", ["--grid", "--grid.number", "2", "--grid.length", "300", "-o", "net/grid.net.xml"], {
    cwd,
    stdio: "ignore",
  });
  return cwd;
}

describeWith("sumo", findSumo(), "a SUMO configuration", () => {
  it("gives the links of SUMO's own output for the scenario's seed, and can be cut short", async () => {
    const cwd = city();
    const flags = ["-n", "net/grid.net.xml", "-r", "sim/cars.rou.xml", "--xml-validation", "never", "--seed", "7"];
    execFileSync("sumo", [...flags, "--fcd-output", "fcd.xml"], { cwd, stdio: "ignore" });
    const { links, madeBy } = await movementOf({ seed: 7, traffic: { trace: join(cwd, "sim/city.sumocfg") } });
    expect([links.length > 5, madeBy]).toEqual([true, expect.stringContaining("SUMO")]);
    expect(links).toEqual((await movementOf({ traffic: { trace: join(cwd, "fcd.xml") } })).links);
    expect((await movementOf({ traffic: { trace: { file: join(city(1e8), "sim/city.sumocfg"), end: 50 } } })).end).toBe(
      50,
    );
  });

  it("gives each replication traffic of its own, and writes nothing beside the user's files", async () => {
    const [cwd, temporary] = [city(), scratch()];
    const before = filesUnder(join(cwd, "sim"));
    const flags = ["--protocols", "two-hop,direct", "--replications", "3", "--out", "out"];
    await succeed(["compare", "s.json", ...flags], { cwd, env: { TMPDIR: temporary } });
    const entries = (name) =>
      readFileSync(join(cwd, `out/replications/${name}.csv`), "utf8")
        .split("\n")
        .map((row) => row.split(",")[2])
        .join();
    expect([new Set(["1-1", "1-2", "1-3"].map(entries)).size, entries("2-3")]).toEqual([3, entries("1-3")]);
    await succeed(["run", "s.json", "--out", "run"], { cwd, env: { TMPDIR: temporary } });
    expect([filesUnder(join(cwd, "sim")), readdirSync(temporary)]).toEqual([before, []]);

    renameSync(join(cwd, "run"), join(cwd, "moved"));
    for (const name of ["sim", "net"]) rmSync(join(cwd, name), { recursive: true });
    await succeed(["run", "moved/scenario.yaml", "--out", "again"], { cwd });
    expect(resultsOf({ folder: join(cwd, "again") })).toEqual(resultsOf({ folder: join(cwd, "moved") }));
  });

  it("fails with SUMO's own message", async () => {
    const cwd = city();
    rmSync(join(cwd, "sim/cars.rou.xml"));
    expect(await twohop(["run", "s.json"], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/SUMO failed:\nError: .*cars\.rou\.xml/),
    });
  });
});

it("says that SUMO is not installed", async () => {
  const result = await twohop(["trace", "c.sumocfg"], {
    cwd: scratch({ "c.sumocfg": CONFIG }),
    env: { PATH: "", SUMO_HOME: "" },
  });
  expect(result).toMatchObject({ code: 2, stderr: expect.stringContaining("there is no program sumo") });
});

it.each(["SIGINT", "SIGKILL"])("ends a silent SUMO on %s", async (signal) => {
  const [cwd, temporary] = [scratch({ "c.sumocfg": CONFIG, "bin/sumo": "#!/bin/sh\nexec sleep 600\n" }), scratch()];
  chmodSync(join(cwd, "bin/sumo"), 0o755);
  const running = twohop(["trace", "c.sumocfg"], { cwd, env: { SUMO_HOME: cwd, TMPDIR: temporary } });
  await eventually(() => childrenOf(running.child.pid).length === 2);
  const started = childrenOf(running.child.pid);
  running.child.kill(signal);
  expect((await running).code).toBe(signal === "SIGINT" ? 130 : null);
  await eventually(() => alive(started).length + readdirSync(temporary).length === 0);
});
