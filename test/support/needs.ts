// Tests that need more than Node are skipped where it is missing, and say so. With NO_SKIPS set, they fail instead.

import { spawnSync } from "node:child_process";
import { tmpdir } from "node:os";
import { describe } from "vitest";

function firstThatWorks(programs, ...args) {
  return programs.find((program) => spawnSync(program, args, { stdio: "ignore" }).status === 0);
}

export const findPython = () => firstThatWorks(["python3", "/usr/bin/python3"], "-c", "import zmq, msgpack");

export const findRedis = () => firstThatWorks(["redis-server"], "--version");

export const findTshark = () => firstThatWorks(["tshark"], "--version");

export const findFirefox = () => firstThatWorks(["/usr/bin/firefox-esr", "/usr/bin/firefox"], "--version");

export const findPdfTools = () => firstThatWorks(["rsvg-convert"], "--version") && firstThatWorks(["pdftoppm"], "-v");

export const findSumo = () => firstThatWorks(["sumo"], "--version");

/** Whether a test can have a mount or a network of its own. Some containers allow neither, and no package helps. */
export function canUnshare(kind) {
  const trial = {
    mount: ["-rm", "mount", "-t", "tmpfs", "none", tmpdir()],
    net: ["-rn", "ip", "link", "add", "type", "veth"],
  };
  const can = spawnSync("unshare", trial[kind], { stdio: "ignore" }).status === 0;
  if (!can) process.stderr.write(`Skipped, for want of unshare: the tests that need a ${kind} namespace\n`);
  return can;
}

/** Returns `found`. If that is nothing, it says that the test called `title` is skipped for want of `what`. */
export function have(what, found, title) {
  if (!found && process.env.NO_SKIPS) throw new Error(`${what} is missing`);
  if (!found) process.stderr.write(`Skipped, for want of ${what}: ${title}\n`);
  return found;
}

export function describeWith(what, found, title, tests) {
  return describe.runIf(have(what, found, title))(title, tests);
}
