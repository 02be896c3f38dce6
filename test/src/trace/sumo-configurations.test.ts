// Configurations that SUMO runs. Each must give the traffic of SUMO's own output for the plain one.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { describeWith, findSumo } from "../../support/needs.js";
import { movementOf } from "../../support/traces.js";
import { filesUnder, json, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const call = (program, args, cwd) =>
  execFileSync(program, [...args.split(" "), "--xml-validation", "never"], { cwd, stdio: "ignore" });
const config = (more = "", { net = "g.net.xml", routes = "g.rou.xml" } = {}) =>
  `<configuration><net-file value="${net}"/><route-files value="${routes}"/>${more}</configuration>`;
const FLOWS =
  '<flow id="out" from="A0B0" to="B1A1" end="40" period="10"/><flow id="back" from="A1B1" to="B0A0" end="40" period="15"/>';
const FILES = {
  "g.rou.xml": `<routes>${FLOWS}</routes>`,
  "my r.rou.xml": `<routes>${FLOWS}</routes>`,
  "none.rou.xml": "<routes/>",
  "hidden.rou.xml": `<routes><vType id="DEFAULT_VEHTYPE"><param key="has.fcd.device" value="false"/></vType>${FLOWS}</routes>`,
  "more/det.add.xml":
    '<additional><inductionLoop id="e" lane="A0B0_0" pos="10" freq="60" file="out/e1.xml"/></additional>',
  "more/out/.keep": "",
};
const NETDIR = ["$", "{NETDIR}"].join("");
const CONFIGS = {
  "a boolean whose name ends like an output's": () =>
    config('<report><no-duration-log value="true"/><log value="own.log"/></report>'),
  "two saved states": () => config('<save-state.times value="10,20"/><save-state.files value="s1.xml,s2.xml"/>'),
  "a detector that writes into a folder": () => config('<a value="more/det.add.xml"/>'),
  "a space as %20": () => config("", { routes: "none.rou.xml,my%20r.rou.xml" }),
  "a plain space": () => config("", { routes: "none.rou.xml, my r.rou.xml" }),
  "a variable": () => config("", { net: `${NETDIR}/g.net.xml` }),
  "an absolute path": (folder) => config("", { net: join(folder, "g.net.xml") }),
  "values as text": () =>
    "<configuration><net-file>g.net.xml</net-file><route-files>g.rou.xml</route-files></configuration>",
  "a share of vehicles in its own output": () =>
    config('<fcd-output value="probes.xml"/><device.fcd.probability value="0.3"/>'),
  "other filters of its own output": () =>
    config('<device.fcd.period value="30"/><device.fcd.begin value="20"/><device.fcd.explicit value="out.0"/>'),
  "a type that stays out of its own output": () => config("", { routes: "hidden.rou.xml" }),
};

describeWith("sumo", findSumo(), "a SUMO configuration", () => {
  let [network, expected] = [];
  beforeAll(async () => {
    const cwd = scratch(FILES);
    call("netgenerate", "--grid --grid.number 2 --grid.length 300 -o g.net.xml", cwd);
    call("sumo", "-n g.net.xml -r g.rou.xml --seed 1 --fcd-output fcd.xml", cwd);
    network = readFileSync(join(cwd, "g.net.xml"), "utf8");
    expected = await movementOf({ traffic: { trace: join(cwd, "fcd.xml") }, road: { infostations: [[0, 0]] } });
    expect([expected.nodes, expected.links.length > 20]).toEqual([7, true]);
  });

  it.each(Object.keys(CONFIGS))("with %s works in trace, run, sweep and a repeat", async (name) => {
    const sim = scratch({ ...FILES, "g.net.xml": network });
    writeFileSync(join(sim, "c.sumocfg"), CONFIGS[name](sim));
    const cwd = scratch({
      "s.json": {
        traffic: { trace: join(sim, "c.sumocfg") },
        road: { infostations: [[0, 0]] },
        content: { size: 4096 },
        radio: { packetRate: 5 },
      },
    });
    const [before, options] = [filesUnder(sim), { cwd, env: { NETDIR: sim } }];
    const counts = { nodes: 7, contacts: expected.links.length, end: expected.end };
    expect(await json(["trace", "s.json"], options)).toMatchObject(counts);
    await succeed(["run", "s.json", "--out", "run"], options);
    expect(readRun(join(cwd, "run")).summary.links.total).toBe(counts.contacts);
    await succeed(["sweep", "s.json", "--replications", "2", "--out", "sweep"], options);
    expect(readFileSync(join(cwd, "sweep/replications/1-2.csv"), "utf8").trim().split("\n").length).toBe(1 + 7);
    expect(filesUnder(sim)).toEqual(before);

    renameSync(join(cwd, "run"), join(cwd, "moved"));
    rmSync(sim, { recursive: true });
    await succeed(["run", "moved/scenario.yaml", "--out", "again"], { cwd });
    expect(resultsOf({ folder: join(cwd, "again") })).toEqual(resultsOf({ folder: join(cwd, "moved") }));
  });

  it("runs in a folder whose name has a comma, and names the filters that it does not apply", async () => {
    const folder = join(scratch(), "a, b");
    cpSync(
      scratch({ ...FILES, "g.net.xml": network, "c.sumocfg": CONFIGS["a share of vehicles in its own output"]() }),
      folder,
      { recursive: true },
    );
    const { links, warnings } = await movementOf({
      traffic: { trace: join(folder, "c.sumocfg") },
      road: { infostations: [[0, 0]] },
    });
    expect([links, warnings.join()]).toEqual([
      expected.links,
      expect.stringContaining("not applied: device.fcd.probability"),
    ]);
  });

  it("is refused with mesosim", async () => {
    const cwd = scratch({ ...FILES, "g.net.xml": network, "c.sumocfg": config('<mesosim value="true"/>') });
    for (const command of [
      ["trace", "c.sumocfg"],
      ["run", "--set", "traffic.trace=c.sumocfg"],
      ["sweep", "--set", "traffic.trace=c.sumocfg"],
    ])
      expect(await twohop(command, { cwd })).toMatchObject({
        code: 2,
        stderr: expect.stringContaining("with mesosim, SUMO does not move vehicles along an edge"),
      });
  });

  function road(projection) {
    const cwd = scratch({
      "n.nod.xml": '<nodes><node id="w" x="9.0" y="48.0"/><node id="e" x="9.01" y="48.0"/></nodes>',
      "n.edg.xml": '<edges><edge id="r" from="w" to="e" speed="14"/></edges>',
      "g.rou.xml": '<routes><trip id="v" depart="0" from="r" to="r"/></routes>',
      "c.sumocfg": config(),
    });
    execFileSync(
      "netconvert",
      ["-n", "n.nod.xml", "-e", "n.edg.xml", "-o", "g.net.xml", "-X", "never", ...projection],
      { cwd, stdio: "ignore" },
    );
    return cwd;
  }
  const onRoad = (cwd, at, range) =>
    movementOf({ traffic: { trace: join(cwd, "c.sumocfg") }, infostations: { at }, radio: { range } });

  it.each([
    [["--proj.utm"]],
    [["--simple-projection"]],
    [["--proj", "+proj=tmerc +lon_0=9 +x_0=3500000 +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7"]],
  ])("takes degrees where SUMO itself puts them, under %j", async (projection) => {
    const cwd = road(projection);
    call("sumo", "-c c.sumocfg --seed 1 --fcd-output geo.xml --fcd-output.geo --precision.geo 8", cwd);
    const [, longitude, latitude] = /time="20.00">\s*<vehicle id="v" x="(.*?)" y="(.*?)"/.exec(
      readFileSync(join(cwd, "geo.xml"), "utf8"),
    );
    const { links } = await onRoad(cwd, [{ longitude: Number(longitude), latitude: Number(latitude) }], 0.5);
    expect(links).toEqual([["infostation-0", "v", expect.closeTo(20, 1), expect.closeTo(20, 1)]]);
  });

  it("puts a site 33 m from the middle of a road, and warns of degrees that are written as metres", async () => {
    const cwd = road(["--proj.utm"]);
    // 0.0003 degrees are 33.4 m, and the lane is 1.6 m further south.
    const linksAt = async (range) => (await onRoad(cwd, [{ latitude: 48.0003, longitude: 9.005 }], range)).links.length;
    expect([await linksAt(34.5), await linksAt(35.5)]).toEqual([0, 1]);
    expect((await onRoad(cwd, [[9.005, 48.0003]], 200)).warnings.join()).toContain("look like degrees");
    await expect(onRoad(road([]), [{ latitude: 48, longitude: 9 }], 200)).rejects.toThrow(
      "its network has no projection",
    );
  });
});
