import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { causeOf, RunError } from "../base/errors.js";

/** An ipc path may have 103 bytes on macOS and 107 on Linux. This leaves room for the folder and the socket. */
const LONGEST_PARENT = 70;

/** A new temporary folder that only its owner can open. */
export function privateFolder(): string {
  // TMPDIR may be relative, and a program starts in a folder of its own.
  const given = resolve(tmpdir());
  const parent = Buffer.byteLength(given) <= LONGEST_PARENT ? given : "/tmp";
  try {
    return mkdtempSync(join(parent, "twohop-"));
  } catch (error) {
    throw new RunError(`cannot make a temporary folder in ${parent}: ${causeOf(error)}. Set TMPDIR to another`);
  }
}

export function removeFolder(folder: string | null): void {
  if (folder !== null) rmSync(folder, { recursive: true, force: true });
}
