// Runs among buildings, with real processes and sockets.
import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { emulate, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const HOUSE = "POLYGON ((10 -10, 30 -10, 30 10, 10 10, 10 -10))";
/** From the infostation, the house hides the car from 5 s to 15 s. */
const PASSING = {
  map: { buildings: "house.wkt" },
  traffic: { trace: { file: "car.csv", units: "m" } },
  infostations: { at: [[0, 0]] },
  radio: { range: 150, packetRate: 10 },
  content: { size: "1 MiB" },
};
const FILES = { "house.wkt": HOUSE, "car.csv": "id,t,x,y\ncar,0,50,-100\ncar,10,50,0\ncar,20,50,100" };

it("sends nothing through a house, says so, draws it, and repeats the run from its folder alone", async () => {
  const run = await emulate(PASSING, [], FILES);
  expect(Math.abs(run.summary.packets.delivered - 100)).toBeLessThanOrEqual(1);

  const cwd = scratch();
  renameSync(run.folder, join(cwd, "moved"));
  rmSync(join(run.folder, "../house.wkt"));
  await succeed(["run", "moved/scenario.yaml", "--out", "again"], { cwd });
  expect(resultsOf(readRun(join(cwd, "again")))).toEqual(resultsOf(readRun(join(cwd, "moved"))));

  const { stdout } = await succeed(["inspect", "moved", "car"], { cwd });
  expect(stdout).toMatch(/out of sight behind buildings, for 10 s in all:\n.*\n +infostation-\d +5.0 +15.0/);
  await succeed(["report", "moved", "--figures", "figures"], { cwd });
  expect(readFileSync(join(cwd, "figures/contacts.svg"), "utf8")).toContain('aria-label="buildings"');
});

it.each(["ideal", "shared", "802.11p"])(
  "gives a grid's blocks the same effect on any processes, on %s",
  async (channel) => {
    const town = (buildings) => ({
      duration: 30,
      map: { grid: { columns: 3, rows: 3 } },
      traffic: { count: 8 },
      infostations: { at: [[100, 100]] },
      radio: { channel, range: 200, buildings, ...(channel === "802.11p" ? { bitRate: 3e6 } : { packetRate: 20 }) },
      content: { size: "100 KiB", blockSize: 2000 },
    });
    const [spread, alone, open] = await Promise.all([
      emulate(town("block"), ["--processes", "3"]),
      emulate(town("block"), ["--processes", "1"]),
      emulate(town("ignore")),
    ]);
    expect(resultsOf(spread)).toEqual(resultsOf(alone));
    expect(readFileSync(join(alone.folder, "tracks.csv"))).toEqual(readFileSync(join(open.folder, "tracks.csv")));
    expect(alone.summary.links.total).toBeGreaterThan(0);
    expect(alone.summary.links.total).not.toBe(open.summary.links.total);
  },
);

describe("on 802.11p with path loss", () => {
  // At 50 m in free space, 20 dBm become 20 - 47.86 - 33.98 = -61.84 dBm. The house takes 2 walls and 20 m, or 26 dB.
  const received = async (radio) => {
    const files = { ...FILES, "car.csv": "id,t,x,y\ncar,0,50,0\ncar,1,50,0" };
    const keys = { ...PASSING, radio: { channel: "802.11p", propagation: "log-distance", noise: -120, ...radio } };
    return (await emulate(keys, [], files)).summary.packets.delivered > 0;
  };

  it("a frame is received through a house only if the sensitivity allows for its loss", async () => {
    const radios = [
      { sensitivity: -87.9 },
      { sensitivity: -87.8 },
      { buildings: { perWall: 6, perMetre: 0.4 } },
      { buildings: { perWall: 6.1, perMetre: 0.4 } },
    ];
    expect(await Promise.all(radios.map(received))).toEqual([true, false, true, false]);
  });
});

it.each([
  [{ radio: { buildings: "block" } }, "radio.buildings"],
  [{ ...PASSING, radio: { buildings: { perWall: 5 } } }, "needs 802.11p"],
  [{ ...PASSING, map: { buildings: "absent.wkt" } }, "absent.wkt"],
])("refuses %j", async (keys, cause) => {
  const { code, stderr } = await twohop(["run", "s.json"], { cwd: scratch({ ...FILES, "s.json": keys }) });
  expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
