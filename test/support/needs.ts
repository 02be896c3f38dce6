// Tests that need more than Node are skipped where it is missing, and say so. With NO_SKIPS set, they fail instead.

import { spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { describe } from "vitest";

function firstThatWorks(programs, ...args) {
  return programs.find((program) => spawnSync(program, args, { stdio: "ignore" }).status === 0);
}

export const findPython = () => firstThatWorks(["python3", "/usr/bin/python3"], "-c", "import zmq, msgpack");

export const findRedis = () => firstThatWorks(["redis-server"], "--version");

/** Whether a test can have a mount or a network of its own. Some containers allow neither, and no package helps. */
export function canUnshare(kind) {
  const trial = {
    mount: ["-rm", "mount", "-t", "tmpfs", "none", tmpdir()],
    net: ["-rn", "ip", "link", "add", "type", "veth"],
  };
  return spawnSync("unshare", trial[kind], { stdio: "ignore" }).status === 0;
}

/** `describe`, for tests that need `what`, which is there if `found`. */
export function describeWith(what, found, title, tests) {
  if (found) return describe(title, tests);
  if (process.env.NO_SKIPS) throw new Error(`${what} is missing`);
  process.stderr.write(`Skipped, for want of ${what}: ${title}\n`);
  return describe.skip(title, tests);
}
