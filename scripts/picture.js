// Makes docs/report.png from a run of the default highway. It needs Chromium on the path, or named in CHROMIUM.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { findChromium, launchChromium } from "./chromium.js";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "twohop-picture-"));
try {
  if (!findChromium()) throw new Error("Chromium is not on the path. Name it in CHROMIUM");
  execFileSync(process.execPath, [here("../dist/cli/main.js"), "run", "--out", folder, "--report"]);
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport: { width: 1100, height: 1200 } });
  await page.goto(pathToFileURL(join(folder, "report.html")).href);
  const diagram = await page.locator("#chart-time-space svg").boundingBox();
  const clip = { x: 0, y: 0, width: 1100, height: diagram.y + diagram.height + 2 };
  await page.screenshot({ path: process.argv[2] ?? here("../docs/report.png"), clip, fullPage: true });
  await browser.close();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
