import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { SMALL } from "../../support/scenarios.js";
import { emulate, injecting, resultsOf, scratch, succeed } from "../../support/twohop.js";

const LOG = ["--log", "packets"];
/** Each vehicle fills several chunks of its stores, each host fills many slabs, and both come back for others. */
const BUSY = {
  ...SMALL,
  duration: 200,
  radio: { range: 100, packetRate: 40 },
  content: { size: "960 KiB", blockSize: "4 KiB" },
};
let first;
beforeAll(async () => {
  first = await emulate(SMALL, [...LOG, "--processes", "1"]);
});

it.each([
  ["2", "ipc"],
  ["5", "ipc"],
  ["per-node", "ipc"],
  ["1", "tcp"],
  ["2", "tcp"],
  ["5", "tcp"],
  ["per-node", "tcp"],
])("gives the same bytes on %s processes over %s", async (processes, transport) => {
  const run = await emulate(SMALL, [...LOG, "--processes", processes, "--transport", transport]);
  expect(resultsOf(run)).toEqual(resultsOf(first));
  const hosts = processes === "per-node" ? run.vehicles().length + 3 : Number(processes);
  expect(new Set(run.execution.hosts.map(({ pid }) => pid)).size).toBe(hosts);
});

it("repeats a run from its stored scenario", async () => {
  expect(resultsOf(await emulate(join(first.folder, "scenario.yaml"), LOG))).toEqual(resultsOf(first));
});

it("gives other results for another seed", async () => {
  const other = resultsOf(await emulate(SMALL, [...LOG, "--seed", "2"]));
  for (const name of ["summary.json", "vehicles.csv", "contacts.csv"])
    expect(other[name]).not.toBe(resultsOf(first)[name]);
});

it("gives the same tables when packets' memory is used again as when a log keeps every packet", async () => {
  const [reused, kept] = [await emulate(BUSY, ["--processes", "2"]), await emulate(BUSY, LOG)];
  expect(reused.summary.vehicles.verified).toBeGreaterThan(5);
  for (const name of ["summary.json", "vehicles.csv", "contacts.csv"])
    expect(resultsOf(reused)[name]).toBe(resultsOf(kept)[name]);
});

it.each([
  ["a pipeline", 100, []],
  ["lockstep", 20, ["--set", "protocol.options.encodeWhenDecoded=true", "--set", "step=4"]],
])("in %s, leaves a frame alone while a slow socket has yet to read it", async (_, delay, flags) => {
  const env = injecting(`const { send } = zeromq.Push.prototype;
    if (launch?.host === 0) Object.defineProperty(zeromq.Push.prototype, "send", { value(parts) {
      if (this.lastEndpoint.startsWith("inproc")) return send.call(this, parts);
      const copies = parts.map((part) => Buffer.from(part));
      setTimeout(() => {
        if (copies.some((copy, index) => !copy.equals(parts[index]))) throw new Error("a frame was written over");
        this.queue = Promise.resolve(this.queue).then(() => send.call(this, parts));
      }, ${delay});
    } });`);
  const cwd = scratch({ "busy.json": BUSY });
  const { stdout } = await succeed(["run", "busy.json", "--processes", "2", ...flags], { cwd, env });
  expect(stdout).toContain("all verified");
});
