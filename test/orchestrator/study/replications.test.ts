// Which replications a sweep takes for independent, and which stored ones it reuses.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { tableOf } from "../../support/traces.js";
import { execute, json, otherBuild, scratch, succeed } from "../../support/twohop.js";

const MESSAGES = {
  "c.csv": tableOf(
    [
      ["a", "b", 0, 9],
      ["b", "c", 20, 29],
      ["d", "e", 0, 50],
    ],
    "a,b,start,end",
  ),
  "s.json": {
    traffic: { trace: "c.csv" },
    content: { files: ["b", "c", "d"].map((to, at) => ({ size: 30_000, source: "a", for: to, at })) },
  },
};

it("gives no interval where every replication is the same run, and says why", async () => {
  const cwd = scratch(MESSAGES);
  const command = ["compare", "s.json", "--protocols", "direct,spray-and-wait", "--replications", "3", "--out", "out"];
  const { stdout } = await succeed([...command, "--report"], { cwd });
  expect(stdout).toContain("There is no interval, because every replication gave the same results");
  expect(stdout).not.toMatch(/±|\[/);
  const [results, files] = ["results", "files"].map((name) =>
    parse(readFileSync(join(cwd, `out/${name}.csv`)), { columns: true }),
  );
  const ends = [...results, ...files].flatMap(Object.entries).filter(([column]) => /(Low|High)$/.test(column));
  expect(new Set(ends.map(([, cell]) => cell))).toEqual(new Set([""]));
  // Only b meets the source. Through b, a copy reaches c.
  expect(results.map((row) => [Number(row["downloads.decoded"]), row.identical])).toEqual([
    [1 / 3, "true"],
    [2 / 3, "true"],
  ]);
});

it("keeps the intervals of the points whose replications differ", async () => {
  const flags = ["--protocol", "epidemic", "--vary", "radio.loss=0,0.3", "--replications", "3"];
  const { points } = await json(["sweep", "s.json", ...flags], { cwd: scratch(MESSAGES) });
  expect(points.map(({ identical, downloadTime }) => [identical, downloadTime.high > downloadTime.mean])).toEqual([
    [true, false],
    [false, true],
  ]);
});

it("reuses a stored replication only in the build that made it, whatever the version", async () => {
  const cwd = scratch(MESSAGES);
  const sweep = (command, ...flags) =>
    execute(process.execPath, [command, "sweep", "s.json", "--replications", "1", ...flags], { cwd });
  const [copy, changed] = [otherBuild({}), otherBuild({ edit: (text) => `${text}\n` })];
  await Promise.all(
    [[], ["--out", "out"]].map((flags) => succeed(["sweep", "s.json", "--replications", "1", ...flags], { cwd })),
  );
  const [same, other, refused] = await Promise.all([sweep(copy), sweep(changed), sweep(changed, "--out", "out")]);
  expect([same.stdout, other.stdout]).toEqual(["Reused 1 ", "Reused 0 "].map((text) => expect.stringContaining(text)));
  expect([refused.code, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/was made by twohop [\d.]+\+\w+, and this is/),
  ]);
});
