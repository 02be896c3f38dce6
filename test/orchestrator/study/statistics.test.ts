import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { emulate, json, scratch, succeed, twohop } from "../../support/twohop.js";

/** Only those that start beside the infostation decode without help. */
const ONE_INFOSTATION = {
  duration: 300,
  road: { length: 2000, infostations: [0] },
  radio: { packetRate: 10 },
  content: { size: 150 * 16, blockSize: 16 },
};
const tableIn = (cwd, name) => parse(readFileSync(join(cwd, "out", name)), { columns: true, cast: true });

it("pairs download times vehicle by vehicle, and keeps every measured vehicle's row", async () => {
  const cwd = scratch({ "s.json": ONE_INFOSTATION });
  const flags = ["--protocols", "direct,two-hop", "--replications", "3", "--no-payload", "--out", "out"];
  const { stdout } = await succeed(["compare", "s.json", ...flags], { cwd });
  const [direct, twoHop] = tableIn(cwd, "results.csv");
  const rows = tableIn(cwd, "vehicles.csv");
  const [first, second] = ["direct", "two-hop"].map((name) => rows.filter(({ protocol }) => protocol === name));
  const alone = await emulate(join(cwd, "s.json"), ["--seed", "2", "--no-payload"]);
  const timesOf = (some) => some.map(({ id, downloadTime }) => [id, downloadTime || null]);
  expect(timesOf(second.filter(({ seed }) => seed === 2))).toEqual(
    timesOf(alone.vehicles().filter(({ measured }) => measured)),
  );

  // Those that decode on the ramp do so alike under both, though the survivors' means are far apart.
  const helped = second.filter(({ downloadTime }, index) => downloadTime !== "" && first[index].downloadTime === "");
  const both = second.flatMap(({ downloadTime }, index) =>
    first[index].downloadTime === "" ? [] : downloadTime - first[index].downloadTime,
  );
  expect(twoHop.downloadTime).toBeGreaterThan(direct.downloadTime + 3);
  expect(twoHop).toMatchObject({
    decodedOnlyHere: helped.length,
    decodedOnlyBaseline: 0,
    decodedUnderBoth: both.length,
  });
  expect(twoHop.downloadTimeDifference).toBeCloseTo(both.reduce((sum, one) => sum + one) / both.length, 9);
  expect(twoHop.downloadTimeDifference).toBeLessThanOrEqual(0);

  const sorted = second.map(({ downloadTime }) => downloadTime || Infinity).sort((a, b) => a - b);
  const middle = (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
  expect(twoHop.downloadTimeMedian).toBeCloseTo(middle, 8);
  expect(direct.downloadTimeP90).toBe("");
  expect(stdout).not.toContain("too narrow");
  const thin = ["sweep", "s.json", "--set", "duration=50", "--replications", "3", "--no-payload"];
  expect((await succeed(thin, { cwd })).stdout).toContain("the intervals of means are too narrow");
  expect(stdout).toMatch(/^ +median time +decoded +mean time/);
});

it("marks a prediction whose assumptions are broken, and makes none for a road with no infostation", async () => {
  const cwd = scratch({ "s.json": { ...ONE_INFOSTATION, duration: 20 } });
  const flags = ["--vary", "road.infostations=[0],[]", "--replications", "1", "--no-payload", "--out", "out"];
  const { stdout } = await succeed(["sweep", "s.json", ...flags], { cwd });
  expect(stdout).toMatch(/^\[0\] .*\d\*\n\[\] .* -\n[\s\S]*^\* The formula assumes/m);
  expect(tableIn(cwd, "results.csv")).toMatchObject([
    { predictionBreaks: expect.stringContaining("stock") },
    { predictedThroughput: "", predictedDownloadTime: "", predictionBreaks: "" },
  ]);
  const none = ["s.json", "--set", "road.infostations=[]"];
  expect((await json(["run", ...none], { cwd })).prediction).toBe(null);
  expect(await twohop(["predict", ...none], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("nothing to predict"),
  });
});
