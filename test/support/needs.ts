// Tests that need more than Node are skipped where it is missing, and say so. With NO_SKIPS set, they fail instead.
import { spawnSync } from "node:child_process";
import { describe } from "vitest";

function firstThatWorks(programs, ...args) {
  return programs.find((program) => spawnSync(program, args, { stdio: "ignore" }).status === 0);
}

export const findPython = () => firstThatWorks(["python3", "/usr/bin/python3"], "-c", "import zmq, msgpack");

/** `describe`, for tests that need `what`, which is there if `found`. */
export function describeWith(what, found, title, tests) {
  if (found) return describe(title, tests);
  if (process.env.NO_SKIPS) throw new Error(`${what} is missing`);
  process.stderr.write(`Skipped, for want of ${what}: ${title}\n`);
  return describe.skip(title, tests);
}
