// What a protocol prints goes to standard error, so that --json stays clean.
import type { ChildProcess } from "node:child_process";
import { fstatSync } from "node:fs";

const ignore = (): void => {};

/**
 * What a child's standard output and error are to be. A pipe's reader may leave, as `| head` does, and a child that
 * wrote to it would die of that. So it writes to this process, which passes it on while it can.
 */
export function printTarget(): "pipe" | 2 {
  const status = fstatSync(2);
  return status.isFIFO() || status.isSocket() ? "pipe" : 2;
}

export function passOnPrinting(child: ChildProcess): void {
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on("data", (chunk) => {
      if (!process.stderr.listeners("error").includes(ignore)) process.stderr.on("error", ignore);
      // A slow reader holds the child back, as it would without this process between them.
      if (child.exitCode === null && child.signalCode === null) stream.pause();
      process.stderr.write(chunk, () => stream.resume());
    });
  }
}

/** How long to go on reading from a child that has exited. What it left running may hold its pipes open. */
const DRAINING_MS = 500;

/** Call once the child has exited. Resolves when its last words are passed on. */
export async function drained({ stdout, stderr }: ChildProcess): Promise<void> {
  const open = [stdout, stderr].flatMap((stream) => (stream && !stream.closed ? [stream] : []));
  for (const stream of open) stream.resume();
  const timer = setTimeout(() => {
    for (const stream of open) stream.destroy();
  }, DRAINING_MS);
  await Promise.all(open.map((stream) => new Promise((resolve) => stream.once("close", resolve))));
  clearTimeout(timer);
}
