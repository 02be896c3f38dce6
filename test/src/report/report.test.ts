import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { findChromium, launchChromium } from "../../../scripts/chromium.js";
import { describeWith } from "../../support/needs.js";
import { SMALL } from "../../support/scenarios.js";
import { PASSING, tableOf } from "../../support/traces.js";
import { emulate, eventually, scratch, succeed, twohop } from "../../support/twohop.js";

const HOSTILE = ["<img src=x onerror=alert(1)>", "</script><b>=&#"];

describeWith("Chromium", findChromium(), "the report", () => {
  let [browser, threeCars] = [];
  beforeAll(async () => {
    [browser, threeCars] = await Promise.all([launchChromium(), emulate("three-cars", ["--report"])]);
  });
  afterAll(() => browser.close());

  /** The test fails if the page logs anything, throws, opens a dialog, or asks for anything but itself. */
  async function open(folder, { fragment = "", width = 1200, colorScheme = "light" } = {}) {
    const page = await browser.newPage({ viewport: { width, height: 900 }, colorScheme, offline: true });
    const url = pathToFileURL(join(folder, "report.html")).href;
    const faults = [];
    for (const event of ["console", "pageerror", "dialog"])
      page.on(event, (what) => faults.push(`${event}: ${what.text?.() ?? what.stack}`));
    page.on(
      "request",
      (request) => request.url() === url || /^(blob|data):/.test(request.url()) || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url + fragment);
    await page.waitForSelector("figure svg");
    return page;
  }
  const shows = (page, selector, text) =>
    expect.poll(() => page.textContent(selector), { timeout: 20_000 }).toContain(text);
  async function downloaded(page, chart, kind) {
    const [file] = await Promise.all([
      page.waitForEvent("download"),
      page.click(`#chart-${chart} button:text("${kind}")`),
    ]);
    const text = readFileSync(await file.path(), "utf8");
    return kind === "CSV" ? parse(text, { columns: true, cast: true }) : text;
  }
  const picture = (page) => page.$eval("#replay canvas", (canvas) => canvas.toDataURL());

  it("gives the answer first, and a replay that plays, pauses and scrubs by keyboard", async () => {
    const page = await open(threeCars.folder);
    await shows(page, "main > :first-child", "2 of 3");
    const [before, time] = [await picture(page), Number(await page.inputValue("#time"))];
    await page.press("#play", "Enter");
    await expect
      .poll(async () => Number(await page.inputValue("#time")), { timeout: 20_000 })
      .toBeGreaterThan(time + 2);
    await page.press("#play", "Space");
    const paused = await picture(page);
    await page.waitForTimeout(200);
    expect([paused === before, (await picture(page)) === paused]).toEqual([false, true]);
    await page.press("#time", "Home");
    await shows(page, "#clock", "-40.0 s: 0 of the 2 here have the file");
    await page.press("#time", "End");
    await shows(page, "#clock", "240.0 s: 1 of the 2 here have the file");
  });

  it("shows a vehicle's true figures, whether it is searched for, clicked or named in the address", async () => {
    const page = await open(threeCars.folder, { fragment: "#car=c" });
    await shows(page, "#facts", "2,000 on the ramp, 333 from infostations, 1,090 from vehicles");
    expect((await downloaded(page, "rank", "CSV")).at(-1)).toMatchObject({
      time: 220,
      infostations: 2000,
      vehicles: 800,
      vehicle: "c",
    });
    await page.fill("#search", "b");
    await page.press("#search", "Enter");
    await shows(page, "#facts", "it left with rank 2,590 of 2,800");
    expect(page.url()).toMatch(/#car=b$/);
    expect(await page.locator("#log tr:has(a:text-is('c')) td").allTextContents()).toEqual([
      "120.00",
      "c",
      "116.36",
      "90",
      "90",
      "90",
      "0",
      "2,190",
    ]);
    await page.goBack();
    await shows(page, "#facts .figure", "c");

    // At 60 s, a is a quarter of the way along the road, in the outer lane of its side.
    await page.$eval("#time", (input) =>
      input.dispatchEvent(new Event("input", void Object.assign(input, { value: 60 }))),
    );
    const { width, height } = await page.locator("#replay canvas").boundingBox();
    await page.click("#replay canvas", { position: { x: 22 + (width - 44) / 4, y: height / 2 + 41 } });
    await shows(page, "#facts", "25 m/s, from 0 s to 240 s");
    expect(page.url()).toMatch(/#car=a$/);
  });

  it("gives every chart labelled axes, and downloads that stand alone", async () => {
    const page = await open(threeCars.folder);
    for (const chart of ["time-space", "rank", "download-time", "throughput", "packets"]) {
      const svg = await downloaded(page, chart, "SVG");
      const labels = await page.evaluate((text) => {
        const image = new DOMParser().parseFromString(text, "image/svg+xml");
        return ["x", "y"].map((axis) => image.querySelector(`[aria-label="${axis}-axis label"]`)?.textContent);
      }, svg);
      expect(labels, chart).toEqual([expect.stringMatching(/\(.+\)$/), expect.any(String)]);
      if (chart === "time-space") expect(svg).toContain('aria-label="link"');
    }
    expect((await downloaded(page, "download-time", "CSV"))[1]).toEqual({
      id: "b",
      downloadTime: "",
      downloadTimeUnit: "s",
    });
    expect((await downloaded(page, "packets", "CSV"))[0]).toMatchObject({
      fate: "innovative",
      slots: 2800 + 2590 + 2800,
    });
  });

  it("shows ids as text, in the dark and at a phone's width", async () => {
    const vehicles = [...HOSTILE, "=1+1"].map((id, index) => ({ id, velocity: 20 + index }));
    const run = await emulate({ traffic: { vehicles }, content: { size: "9 MB" }, radio: { packetRate: 1 } }, [
      "--report",
    ]);
    const page = await open(run.folder, {
      fragment: `#car=${encodeURIComponent(HOSTILE[0])}`,
      width: 360,
      colorScheme: "dark",
    });
    await shows(page, "#answer", "0 of 3");
    await shows(page, "#facts .figure", HOSTILE[0]);
    await page.getByRole("link", { name: HOSTILE[1] }).first().click();
    await shows(page, "#facts .figure", HOSTILE[1]);
    expect(await page.locator("img, b").count()).toBe(0);
    const ids = (await downloaded(page, "throughput", "CSV")).map(({ id }) => id);
    expect(ids).toEqual([...HOSTILE, "'=1+1"]);
    const look = () =>
      page.evaluate(() => [document.documentElement.scrollWidth, getComputedStyle(document.body).backgroundColor]);
    expect(await look()).toEqual([360, "rgb(20, 24, 29)"]);
    await page.click("text=Light / dark");
    expect(await look()).toEqual([360, "rgb(255, 255, 255)"]);
  });

  it.each([
    ["positions", tableOf(PASSING), "a", "b"],
    ["contacts", "0 CONN 1 2 up\n4 CONN 1 2 down\n9 CONN 2 3 up\n20 CONN 2 3 down", "1", "2"],
  ])("draws a trace of %s", async (_, trace, infostation, id) => {
    const scenario = {
      road: { infostations: [infostation] },
      traffic: { trace: "t" },
      radio: { range: 100 },
      content: { size: 9 },
    };
    const page = await open((await emulate(scenario, ["--report"], { t: trace })).folder, { fragment: `#car=${id}` });
    await shows(page, "#facts", "200 from infostations");
    const before = await picture(page);
    await page.press("#time", "Home");
    expect(await picture(page)).not.toBe(before);
  });

  it("says so when it thins a large run", async () => {
    const crowded = {
      duration: 600,
      road: { length: 2000 },
      traffic: { rate: 1.5 },
      radio: { range: 10, packetRate: 1 },
      content: { size: 9 },
    };
    const page = await open((await emulate(crowded, ["--report"])).folder);
    await shows(page, ".notice", "thinned to one vehicle in");
    await shows(page, "#chart-time-space .note", "Thinned to one vehicle in");
  });

  it.each([
    [
      "sweep",
      ["--vary", "traffic.rate=0.05,0.1", "--vary", "content.code=uniform,lt"],
      ["GF(2)", "LT", "the paper's formula", "outside its assumptions"],
    ],
    ["compare", ["--protocols", "two-hop,direct"], ["the paper's formula", "outside its assumptions"]],
  ])("draws what %s stored", async (command, flags, legend) => {
    const { cwd } = await succeed([command, "s.json", ...flags, "--replications", "2", "--out", "out", "--report"], {
      cwd: scratch({ "s.json": SMALL }),
    });
    const page = await open(join(cwd, "out"));
    const stored = parse(readFileSync(join(cwd, "out/results.csv")), { columns: true, cast: true });
    expect(await downloaded(page, "throughput", "CSV")).toMatchObject(
      stored.map((row) => ({ throughput: row.throughput, low: row.throughputLow, predicted: row.predictedThroughput })),
    );
    expect(await page.locator('#chart-throughput [aria-label="legend"] text').allTextContents()).toEqual(legend);
    await shows(page, "#table", stored[0].throughput.toFixed(2));
  });

  it("draws a comparison's distributions and differences, over arrivals or density", async () => {
    const flags = ["--protocols", "two-hop,direct", "--vary", "traffic.rate=0.05,0.1", "--replications", "2"];
    const scenario = { ...SMALL, traffic: { classes: [{ velocity: 20 }, { velocity: -40 }] } };
    const { cwd } = await succeed(["compare", "s.json", ...flags, "--out", "out", "--report", "--figures", "f"], {
      cwd: scratch({ "s.json": scenario }),
    });
    const page = await open(join(cwd, "out"));
    const tableOf = (name) => parse(readFileSync(join(cwd, name)), { columns: true, cast: true });
    const results = tableOf("out/results.csv");
    const steps = (await downloaded(page, "distribution-2", "CSV")).filter(({ protocol }) => protocol === "two-hop");
    const times = tableOf("out/vehicles.csv").flatMap(
      (row) => (row.protocol === "two-hop" && row["traffic.rate"] === 0.1 && row.downloadTime) || [],
    );
    expect([steps.map(({ downloadTime }) => downloadTime), steps.at(-1).shareDecoded]).toEqual([
      times.sort((a, b) => a - b),
      expect.closeTo(100 * results[2].shareDecoded, 9),
    ]);
    await page.selectOption("#across", "Density (vehicles/km)");
    // Half of the arrivals take 50 s for a kilometre, and half 25 s.
    const expected = [1, 3].map((row) => ({
      vehiclesPerKilometre: expect.closeTo(37.5 * results[row]["traffic.rate"], 9),
      usefulThroughputDifference: results[row].usefulThroughputDifference,
    }));
    const name = "usefulThroughputDifference-by-density";
    expect([await downloaded(page, name, "CSV"), tableOf(`f/${name}.csv`)]).toMatchObject([expected, expected]);
  });

  it("shows a town's map, its groups, and why vehicles did not finish", async () => {
    const flags = ["--set", "traffic.trace.end=60", "--set", "groups.bus.share=0.5", "--no-payload", "--report"];
    const run = await emulate("town", flags);
    const page = await open(run.folder);
    const { id } = run.vehicles().find(({ decodedAt }) => decodedAt === null);
    await shows(
      page,
      "#unfinished",
      JSON.parse((await succeed(["inspect", run.folder, id, "--json"])).stdout).whyNot.join(" "),
    );
    expect(await downloaded(page, "contacts", "CSV")).toHaveLength(
      run.contacts().filter(({ a }) => !a.startsWith("infostation")).length,
    );
    expect([await page.locator("#chart-time-space").count(), await page.locator("#chart-groups").count()]).toEqual([
      0, 1,
    ]);
    expect(await (await open(threeCars.folder)).locator("#breakdown, #map").count()).toBe(0);
  });

  it("draws a validation that fails", async () => {
    const { cwd } = await twohop([
      "validate",
      "--quick",
      "--only",
      "density",
      "--set",
      "radio.window=range",
      "--out",
      "out",
      "--report",
    ]);
    const page = await open(join(cwd, "out"));
    await shows(page, "#answer", "the validation failed");
    await shows(page, "#table", "FAILS");
  });
});

it.runIf(process.platform !== "win32")("hands the latest run's report to the browser", async () => {
  const cwd = scratch({ browser: '#!/bin/sh\necho "$1" > opened.part && mv opened.part opened' });
  chmodSync(join(cwd, "browser"), 0o755);
  await succeed(["run", "three-cars"], { cwd });
  await succeed(["report", "--open"], { cwd, env: { BROWSER: join(cwd, "browser") } });
  await eventually(() => existsSync(join(cwd, "opened")));
  expect(readFileSync(join(cwd, "opened"), "utf8")).toBe(`${cwd}/runs/001-three-cars/report.html\n`);
});
