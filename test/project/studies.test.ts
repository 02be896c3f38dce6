// Each worked study, copied as a user would, and run by its own command at a small size.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { SaxesParser } from "saxes";
import { expect, it } from "vitest";
import { execute, MAIN, ROOT, succeed, twohop } from "../support/twohop.js";

const SMALLER = {
  paper: "--set duration=5 --set road.length=150",
  selfish: "--set duration=60 --set road.length=500",
  ahead: "--set duration=900 --set road.length=2000",
  buffers: "--set duration=200 --set traffic.count=8 --set radio.range=200",
  buildings: "--set duration=30 --set traffic.count=8 --set content.size=16KiB",
  cache: "--set duration=20 --set road.length=300",
  codes: "--set duration=20 --set road.length=300 --set content.size=32KiB",
  map: "--set duration=60 --set traffic.count=10 --set radio.range=400 --set content.size=16KiB",
  offload: "--set content.blockSize=100kB --set step=1",
  routers: "--set traffic.trace.end=600 --set step=1",
  town: "--set traffic.trace.end=30",
};

it("knows of every study", () => {
  expect(readdirSync(join(ROOT, "examples/studies"))).toEqual(Object.keys(SMALLER).sort());
});

it.each(Object.entries(SMALLER))("draws the figure of %s", async (name, flags) => {
  const { cwd } = await succeed(["new", "study", name]);
  const page = readFileSync(join(cwd, name, "README.md"), "utf8");
  const command = /^```sh\ntwohop (.*?)\n```/ms.exec(page)[1].replace(/--replications \d+/, "--replications 1");
  const { code, stderr } = await execute("sh", ["-ec", `"${process.execPath}" "${MAIN}" ${command} ${flags}`], {
    cwd: join(cwd, name),
  });
  expect(code, stderr).toBe(0);

  const [, figure] = /\]\((\S+)\.svg\)/.exec(page);
  const [drawn, kept] = ["figures", "."].map((folder) =>
    readFileSync(join(cwd, name, folder, `${figure}.svg`), "utf8"),
  );
  const labels = (svg) => [...svg.matchAll(/axis label".*?>([^<>]+)<\/text>/g)].map(([, text]) => text);
  new SaxesParser({ xmlns: true }).write(drawn).close();
  expect([labels(drawn), labels(drawn).length, drawn.includes('width="88mm"')]).toEqual([labels(kept), 2, true]);
  expect(parse(readFileSync(join(cwd, name, "figures", `${figure}.csv`))).length).toBeGreaterThan(2);
});

it("names the studies that there are, and overwrites none", async () => {
  const { cwd } = await succeed(["new", "study", "codes"]);
  const [again, unknown] = await Promise.all(["codes", "mine"].map((name) => twohop(["new", "study", name], { cwd })));
  expect([again.code, again.stderr, unknown.stderr]).toEqual([
    2,
    expect.stringContaining("exists already"),
    expect.stringContaining("cache, codes"),
  ]);
});
