// The page of each kind of study, in Chromium and in Firefox. Playwright cannot drive Debian's Firefox, so this uses Puppeteer.
import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parse } from "csv-parse/sync";
import puppeteer from "puppeteer-core";
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { CHROMIUM_FLAGS, findChromium } from "../../../scripts/chromium.js";
import { describeWith, findFirefox, findPdfTools, have } from "../../support/needs.js";
import { KINDS, makeStudies, NODES } from "../../support/report-studies.js";
import { emulate, ROOT, scratch, succeed } from "../../support/twohop.js";

let folders;
beforeAll(async () => {
  folders = await makeStudies();
}, 300_000);

const tableOf = (kind, name) => parse(readFileSync(join(folders[kind], name)), { columns: true, cast: true });
const measured = (kind, name) => tableOf(kind, name).filter((row) => row.measured === "true");
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const percent = (part, whole) => `${Number(((100 * part) / whole).toFixed(1))}%`;
const seconds = (time, digits = 1) => `${Number(time.toFixed(digits))} s`;
const figuresOf = (kind) =>
  readdirSync(join(folders[kind], "figures"))
    .filter((name) => name.endsWith(".svg"))
    .map((name) => join(folders[kind], "figures", name));

function median(values) {
  const sorted = values.toSorted((one, other) => one - other);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs in the page. It returns each text of a chart that is cut or shortened, and each pair that overlaps. */
function textFaults() {
  return [...document.querySelectorAll("svg")].flatMap((svg) => {
    const frame = svg.getBoundingClientRect();
    const texts = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
    const shown = texts.filter(([, box]) => box.width > 0);
    const isCut = ([text, box]) =>
      text.includes("…") ||
      Math.max(frame.left - box.left, box.right - frame.right, frame.top - box.top, box.bottom - frame.bottom) > 0;
    const overlap = (one, other) =>
      Math.min(one.right, other.right) > Math.max(one.left, other.left) &&
      Math.min(one.bottom, other.bottom) > Math.max(one.top, other.top);
    const pairs = shown.flatMap(([text, box], index) =>
      shown.slice(index + 1).flatMap(([other, its]) => (overlap(box, its) ? `"${text}" overlaps "${other}"` : [])),
    );
    const faults = [...shown.filter(isCut).map(([text]) => `"${text}" is cut`), ...pairs];
    return faults.map((fault) => `${svg.getAttribute("aria-label")}: ${fault}`);
  });
}

const BROWSERS = {
  Chromium: { browser: "chrome", executablePath: findChromium(), args: ["--no-sandbox", ...CHROMIUM_FLAGS] },
  Firefox: { browser: "firefox", executablePath: findFirefox() },
};

for (const [name, launch] of Object.entries(BROWSERS)) {
  describeWith(name, launch.executablePath, `in ${name}`, () => {
    let browser;
    beforeAll(async () => {
      browser = await puppeteer.launch(launch);
    });
    afterAll(() => browser.close());

    const drawn = (page) =>
      page.waitForFunction(() =>
        [...document.querySelectorAll("figure:not([hidden]) .stage")].every(
          (stage) => Number(stage.querySelector("svg")?.getAttribute("width")) === stage.clientWidth,
        ),
      );

    async function open(kind, fragment = "", folder = folders[kind]) {
      const page = await browser.newPage();
      const errors = [];
      page.on("pageerror", (error) => errors.push(error));
      onTestFinished(async () => {
        await page.close();
        expect(errors).toEqual([]);
      });
      await page.setViewport({ width: 1280, height: 900 });
      await page.goto(pathToFileURL(join(folder, "report.html")).href + fragment);
      await drawn(page);
      return page;
    }
    const textsOf = (page, selector) => page.$$eval(selector, (found) => found.map((one) => one.textContent));
    const shows = (page, selector, text) =>
      expect.poll(async () => (await textsOf(page, selector)).join("|")).toContain(text);
    const chartsOf = (page) =>
      page.$$eval("figure:not([hidden])", (found) => found.map(({ id }) => id.slice("chart-".length)));
    const cardsOf = (page) =>
      page.$$eval("#answer .card", (cards) =>
        Object.fromEntries(
          cards.map((card) => [card.firstChild.textContent, card.querySelector(".figure").textContent]),
        ),
      );

    it("answers a highway", async () => {
      const rows = measured("highway", "vehicles.csv");
      const times = rows.flatMap(({ downloadTime }) => downloadTime || []);
      expect(await cardsOf(await open("highway"))).toEqual({
        Decoded: `${times.length} of ${rows.length}`,
        "Download time": `median ${seconds(median(times))}`,
        Throughput: `${Number(mean(rows.map(({ throughput }) => throughput)).toFixed(2))} packets/s`,
      });
    });

    it("answers a catalogue that no vehicle finishes, with a row for each file", async () => {
      const rows = measured("catalogue", "downloads.csv");
      const times = rows.flatMap(({ downloadTime }) => downloadTime || []);
      const page = await open("catalogue", "#car=car-1");
      expect(await cardsOf(page)).toMatchObject({
        Downloads: `${times.length} of ${rows.length}`,
        "Download time": `median ${seconds(median(times))}`,
      });
      const own = rows.filter(({ vehicle }) => vehicle === "car-1");
      expect(await textsOf(page, "#own tbody td:first-child")).toEqual(own.map(({ file }) => file));
      const lacking = rows.filter(({ decodedAt }) => decodedAt === "");
      const listed = await textsOf(page, "#unfinished tbody td:nth-child(2)");
      expect(listed.filter((file) => file !== "all together")).toEqual(lacking.map(({ file }) => file));
      await shows(page, "#clock", "that want something have all their files");
      expect(await chartsOf(page)).toEqual([
        "downloads",
        "time-space",
        "rank",
        "throughput",
        "packets",
        "groups",
        "files",
      ]);
    });

    it.each(["messages", "town"])("answers the messages of %s", async (kind) => {
      const rows = measured(kind, "messages.csv");
      const latencies = rows.flatMap(({ latency }) => latency || []);
      const transfers = tableOf(kind, "copies.csv").filter(({ from }) => from !== "").length;
      const page = await open(kind);
      expect(await cardsOf(page)).toEqual({
        Delivered: percent(latencies.length, rows.length),
        Latency: seconds(mean(latencies)),
        Overhead: String(Number((transfers / latencies.length - 1).toFixed(2))),
      });
      expect(await chartsOf(page)).toEqual(["messages", "latency", kind === "town" ? "contacts" : "time-space"]);
      expect(tableOf(kind, "figures/messages.csv").at(-1)).toMatchObject({
        made: rows.length,
        delivered: latencies.length,
      });
    });

    it("lists a message's path with its times, shows it on the replay, and names the cause of each failure", async () => {
      const page = await open("messages");
      const picture = () => page.$eval("#replay canvas", (canvas) => canvas.toDataURL());
      const before = await picture();
      await page.click('#messages a[href="#message=relayed"]');
      await shows(page, "#clock", `relayed has reached ${NODES[2]}`);
      const stops = (await textsOf(page, ".path button")).map((text) => text.split(" at "));
      expect(stops.map(([id, time]) => [id, Math.floor(Number.parseFloat(time))])).toEqual([
        [NODES[0], 12],
        [NODES[1], 12],
        [NODES[2], 30],
      ]);
      expect(await picture()).not.toBe(before);
      await page.click(".path li:nth-child(2) button");
      await shows(page, "#clock", `relayed is at ${NODES[1]}`);
      expect((await textsOf(page, "#messages tbody td:last-child")).slice(0, 6)).toEqual(
        expect.arrayContaining([
          "Not delivered. Its time to live ran out at 22 s.",
          `Not delivered. No node met ${NODES[3]} while it had a copy.`,
          expect.stringContaining(`Its source, ${NODES[4]}, does not relay`),
          `Not delivered. It never left its source, ${NODES[3]}, which had no link while it held it.`,
        ]),
      );
    });

    it("answers requests", async () => {
      const rows = measured("requests", "downloads.csv");
      const { cache, bytes } = JSON.parse(readFileSync(join(folders.requests, "summary.json")));
      const page = await open("requests");
      expect(await cardsOf(page)).toMatchObject({
        "Hit ratio": percent(cache.hits, cache.hits + cache.misses),
        "In time": percent(rows.filter(({ inTime }) => inTime === "true").length, rows.length),
        "Waiting time": seconds(mean(rows.flatMap(({ downloadTime }) => (downloadTime === "" ? [] : downloadTime))), 2),
      });
      expect(tableOf("requests", "figures/bytes.csv")).toEqual(
        Object.entries(bytes).map(([radio, carried]) => ({ radio, carried, carriedUnit: "B" })),
      );
      await shows(page, "#own h3", "Its requests");
      await shows(page, "#unfinished", "No infostation was within range");
    });

    it("opens a comparison with who did better, and keeps each series' style", async () => {
      const rows = tableOf("comparison", "results.csv").filter(({ protocol }) => protocol === "two-hop");
      const better = rows.filter(({ shareDecodedDifferenceLow }) => shareDecodedDifferenceLow > 0);
      const least = Math.min(...better.map(({ shareDecodedDifference }) => 100 * shareDecodedDifference));
      const page = await open("comparison");
      await shows(
        page,
        "main > section:first-of-type > p",
        "This compares two-hop with direct, on the same traffic, in 3",
      );
      const verdict = new RegExp(`^It is better than that of direct at [^:]+: ${least.toFixed(1)} `);
      expect((await textsOf(page, "#answer dd"))[0]).toMatch(verdict);
      await shows(page, "#answer dd", "The data cannot tell");

      const styles = await page.$$eval('[aria-label="legend"]', (legends) =>
        legends.flatMap((legend) => {
          const keys = [];
          for (const part of legend.children) {
            if (part.hasAttribute("stroke-dasharray"))
              keys.push({ text: "", style: part.getAttribute("stroke") + part.getAttribute("stroke-dasharray") });
            else if (part.localName === "text" && keys.length > 0 && !keys.at(-1).isWhole) {
              keys.at(-1).text += part.textContent.replaceAll(" ", "");
              keys.at(-1).isWhole = part.nextElementSibling?.localName !== "text";
            }
          }
          return keys.map(({ text, style }) => [text, style]);
        }),
      );
      const counts = [(key) => key[0], (key) => key[1], String].map((part) => new Set(styles.map(part)).size);
      expect([counts[0] >= 4, counts[1], counts[2]]).toEqual([true, counts[0], counts[0]]);
      const openEnded = tableOf("comparison", "figures/downloadTimeMedian.csv").filter(
        ({ low, high }) => low !== "" && high === "",
      );
      expect(openEnded.length).toBeGreaterThan(0);
      expect(await page.$$('#chart-downloadTimeMedian [aria-label="open interval"]')).toHaveLength(openEnded.length);
    });

    it.each(KINDS)("cuts and overlaps no text on the page of %s, on a desktop or a phone", async (kind) => {
      const page = await open(kind);
      for (const width of [1280, 390]) {
        await page.setViewport({ width, height: 900 });
        await drawn(page);
        expect((await page.$$("svg text")).length).toBeGreaterThan(20);
        expect(await page.evaluate(textFaults), `${width} pixels`).toEqual([]);
        expect(
          await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth),
        ).toBe(0);
      }
    });

    it.each(["Helvetica", "DejaVu Sans"])("cuts and overlaps no text in any saved figure, set in %s", async (font) => {
      const figures = KINDS.flatMap(figuresOf).map((path) => readFileSync(path, "utf8").replace("Helvetica", font));
      const page = await open("", "", scratch({ "report.html": `<meta charset="utf-8">${figures.join("")}` }));
      expect([figures.length > 40, await page.evaluate(textFaults)]).toEqual([true, []]);
      // The check must be able to fail.
      await page.$eval("svg", (svg) => svg.setAttribute("font-size", "30"));
      expect((await page.evaluate(textFaults)).join()).toMatch(/is cut.*overlaps/);
    });

    it("says so if the address names no vehicle, waits for Enter, and remembers the theme", async () => {
      const page = await open("catalogue", "#car=car-999");
      await shows(page, "#unknown:not([hidden])", 'no vehicle "car-999"');
      await page.type("#search", "1");
      expect(page.url()).toMatch(/car-999$/);
      await page.keyboard.press("Enter");
      await expect.poll(async () => (await textsOf(page, "#facts .figure"))[0]).toBe("car-1");
      expect(await page.$$("#unknown:not([hidden])")).toEqual([]);
      await page.focus("#unfinished tbody tr:last-child a");
      await page.keyboard.press("Enter");
      const focused = () => [
        document.activeElement.textContent,
        Math.abs(document.activeElement.getBoundingClientRect().top) < 2,
      ];
      await expect.poll(() => page.evaluate(focused)).toEqual(["One vehicle", true]);
      const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
      await page.click("header button");
      await page.reload();
      expect(await background()).toBe("rgb(20, 24, 29)");
      await page.click("header button");
    });

    it.runIf(name === "Chromium" && have("rsvg-convert and pdftoppm", findPdfTools(), "figures as PDF"))(
      "saves figures that look the same as PDF, and keep their text",
      async () => {
        const page = await open("highway");
        const paths = KINDS.flatMap((kind) => figuresOf(kind).slice(0, 5));
        const pairs = paths.map((path) => {
          const pdf = execFileSync("rsvg-convert", ["--format=pdf", path]);
          const text = execFileSync("pdftotext", ["-raw", "-", "-"], { input: pdf, encoding: "utf8" });
          const [, title] = /"x-axis label".*?>([^<>]+)<\/text>/.exec(readFileSync(path, "utf8"));
          expect(text.normalize("NFKC").replace(/\s/g, ""), path).toContain(title.replace(/\s/g, ""));
          const png = execFileSync("pdftoppm", ["-png", "-r", "216"], { input: pdf });
          return [
            `data:image/svg+xml;base64,${readFileSync(path, "base64")}`,
            `data:image/png;base64,${png.toString("base64")}`,
          ];
        });
        // Each picture is reduced to cells of about 2 mm. The difference is a share of the ink in the first.
        const difference = (addresses) =>
          page.evaluate(async (both) => {
            const images = both.map((src) => Object.assign(new Image(), { src }));
            await Promise.all(images.map((image) => image.decode()));
            const height = Math.round((748 * images[0].height) / images[0].width);
            const [one, other] = images.map((image) => {
              const context = new OffscreenCanvas(748, height).getContext("2d");
              context.drawImage(image, 0, 0, 748, height);
              const { data } = context.getImageData(0, 0, 748, height);
              const cells = new Float64Array(44 * Math.ceil(height / 17));
              for (let pixel = 0; pixel < data.length / 4; pixel++) {
                const ink = 765 - data[4 * pixel] - data[4 * pixel + 1] - data[4 * pixel + 2];
                cells[44 * Math.floor(pixel / 748 / 17) + Math.floor((pixel % 748) / 17)] += ink;
              }
              return cells;
            });
            return (
              one.reduce((sum, ink, cell) => sum + Math.abs(ink - other[cell]), 0) / one.reduce((sum, ink) => sum + ink)
            );
          }, addresses);
        for (const [index, pair] of pairs.entries()) expect(await difference(pair), paths[index]).toBeLessThan(0.25);
        expect(await difference([pairs[0][0], pairs[1][1]])).toBeGreaterThan(0.5);
      },
    );

    it("draws every run that an earlier release stored", async () => {
      const fixtures = join(ROOT, "test/fixtures");
      const stored = readdirSync(fixtures, { recursive: true }).filter((path) => path.endsWith("/execution.json"));
      expect(stored.length).toBeGreaterThan(0);
      for (const path of stored) {
        const folder = scratch();
        cpSync(join(fixtures, path, ".."), folder, { recursive: true });
        await succeed(["report", folder]);
        expect(Object.keys(await cardsOf(await open("", "", folder)))).toContain("Decoded");
      }
    });
  });
}

describe("the files of a report", () => {
  it("name their units, and have every share in percent", () => {
    const results = tableOf("comparison", "results.csv");
    expect(tableOf("comparison", "figures/downloadTime.csv")).toMatchObject(
      results.map(({ shareDecoded }) => ({
        shareDecoded: expect.closeTo(100 * shareDecoded, 9),
        shareDecodedUnit: "%",
        downloadTimeUnit: "s",
        "traffic.rateUnit": "vehicles/s",
      })),
    );
  });

  it("mark a contact at both its nodes, by their ids", () => {
    const svg = readFileSync(join(folders.messages, "figures/time-space.svg"), "utf8");
    const ticks = /"y-axis tick label".*?<\/g>/.exec(svg)[0].replace(/<[^>]*>/g, "");
    expect([svg.match(/<circle/g).length, NODES.filter((id) => ticks.includes(id))]).toEqual([2 * 5, NODES]);
  });

  it("say that a source or an addressee had left", async () => {
    const vehicles = [
      { id: "early", enter: 0, velocity: 20 },
      { id: "late", enter: 60, velocity: 20 },
    ];
    const files = [
      { id: "unmade", size: 9, source: "early", for: ["late"], at: 70 },
      { id: "unwanted", size: 9, source: "late", for: ["early"], at: 70 },
    ];
    const run = await emulate({ road: { length: 1000 }, traffic: { vehicles }, content: { files } }, ["--report"]);
    const page = readFileSync(join(run.folder, "report.html"), "utf8");
    expect(page).toContain("Its source, early, had already left at 50 s, and it was due at 70 s.");
    expect(page).toContain("Its addressee, early, had left at 50 s, before it was made.");
  });

  it("name the inputs that repeating the run needs", async () => {
    const page = readFileSync(join(folders.messages, "report.html"), "utf8");
    const [, input] = /beside scenario.yaml: (\S+)\."/.exec(page);
    const files = ["scenario.yaml", input].map((name) => [name, readFileSync(join(folders.messages, name))]);
    await succeed(["run", "scenario.yaml"], { cwd: scratch(Object.fromEntries(files)) });
  });
});
