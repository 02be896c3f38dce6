import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { causeOf } from "../base/errors.js";

async function openInBrowser(file: string, warn: (message: string) => void): Promise<void> {
  const opener =
    process.env.BROWSER || ({ darwin: "open", win32: "explorer" }[process.platform as string] ?? "xdg-open");
  const child = spawn(opener, [resolve(file)], { stdio: "ignore", detached: true });
  try {
    await once(child, "spawn");
    child.unref();
  } catch (error) {
    warn(`Cannot start ${opener}: ${causeOf(error)}. Open ${file} yourself, or set BROWSER`);
  }
}

/** Writes a folder's report, and returns its path. */
export async function makeReport(folder: string, open: boolean, warn: (message: string) => void): Promise<string> {
  const { writeReport } = await import("./write-report.js");
  const file = await writeReport(folder);
  if (open) await openInBrowser(file, warn);
  return file;
}
