import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../../../index.js";
import { alive, childrenOf } from "../../../support/processes.js";
import { TWO_HOP, twoHopWith } from "../../../support/protocol-files.js";
import { SMALL } from "../../../support/scenarios.js";
import { emulate, eventually, json, resultsOf, scratch, succeed, twohop } from "../../../support/twohop.js";

const withFile = (text, ...flags) =>
  twohop(["run", "three-cars", "--protocol", "./mine.ts", "--out", "out", ...flags], {
    cwd: scratch({ "mine.ts": text }),
  });

it("gives the built-in's results from a file in an empty folder, step by step as well as running ahead", async () => {
  const { "summary.json": _, ...builtIn } = resultsOf(await emulate(SMALL, ["--log", "packets"]));
  for (const processes of ["1", "3"]) {
    const run = await emulate(SMALL, ["--protocol", "./my two-hop.ts", "--log", "packets", "--processes", processes], {
      "my two-hop.ts": TWO_HOP,
    });
    expect(resultsOf(run)).toMatchObject(builtIn);
  }
});

it("finds a file beside the scenario, with its imports, and repeats from the run folder", async () => {
  const files = {
    "study/s.json": { ...SMALL, protocol: { name: "lib/p.js", options: { anything: [1] } } },
    "study/lib/p.js":
      'import { name } from "./name.js"; export default { name, vehicle: (node) => ({ onLinkUp() { node.log("set", node.options); } }) };',
    "study/lib/name.ts": 'export const name: string = "quiet";',
  };
  const run = await emulate("study/s.json", [], files);
  expect(run.summary.protocol).toBe("quiet");
  expect((await succeed(["inspect", run.folder, "car-1"])).stdout).toContain('set {"anything":[1]}');
  expect(resultsOf(await emulate(join(run.folder, "scenario.yaml")))).toEqual(resultsOf(run));
});

it("writes a start that works, and whose option can be swept", async () => {
  const cwd = scratch({ "s.json": SMALL });
  await succeed(["new", "protocol", "mine"], { cwd });
  const flags = ["--protocol", "mine.ts", "--vary", "protocol.options.hopLimit=1..3", "--replications", "1"];
  const [one, two, three] = (await json(["sweep", "s.json", ...flags], { cwd })).points.map(
    ({ throughput }) => throughput.mean,
  );
  expect(two).toBeCloseTo((await emulate(SMALL)).summary.throughput.mean, 9);
  expect([one < two, two < three]).toEqual([true, true]);
});

it("keeps what a protocol prints out of --json", async () => {
  const { stdout, stderr } = await withFile(twoHopWith('if (link.sent === 0) console.log("chatter");'), "--json");
  expect([JSON.parse(stdout).status, stderr]).toEqual(["complete", expect.stringContaining("chatter")]);
});

it("names the node, the time, the file and the line of an exception", async () => {
  const { code, stderr, cwd } = await withFile(twoHopWith('if (node.id === "b") throw new Error("oops");'));
  expect(code).toBe(1);
  expect(stderr).toContain(`the protocol failed at b, at 116.04 s: ${cwd}/mine.ts:12: oops`);
  expect(readRun(join(cwd, "out")).summary.status).toBe("failed");
});

it("names an exception that a hook leaves for later", async () => {
  const { code, stderr } = await withFile(twoHopWith('void (async () => { throw new Error("later"); })();'));
  expect([code, stderr]).toEqual([1, expect.stringContaining("mine.ts:12: later")]);
});

it("ends an endless loop, and names it", async () => {
  const { code, stderr } = await withFile(twoHopWith('while (node.id === "b") {}'), "--timeout", "3");
  expect(code).toBe(1);
  expect(stderr).toMatch(/the protocol is stuck at b, at 116.04 s: .*mine.ts:12: no return for 3 s/);
});

it("leaves no host in an endless loop when the orchestrator is killed", async () => {
  const running = withFile(twoHopWith('require("node:fs").writeSync(2, "looping"); for (;;) {}'));
  await eventually(() => running.output.stderr.includes("looping"));
  const hosts = childrenOf(running.child.pid);
  running.child.kill("SIGKILL");
  expect(hosts.length).toBeGreaterThan(0);
  await eventually(() => alive(hosts).length === 0);
});

it.each([
  [twoHopWith("const = 1;"), /mine.ts:12: Unexpected token/],
  [TWO_HOP.replace("\n\n", '\nthrow new Error("early");\n'), /cannot load [^:]*mine.ts:2: early/],
  ['import "./absent.js";', /cannot load .*mine.ts:1: Cannot find module '.\/absent.js'/],
  ["export const x = 1;", /must have: export default defineProtocol/],
])("refuses a file that does not load (%#)", async (text, message) => {
  const { code, stderr } = await withFile(text);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

it.each([
  ["nothing amiss", "if (node.random() < 0.5) return;", 0, /^Repeatable/],
  ["Math.random", "if (Math.random() < 0.5) return;", 1, /differ, first in the log of [ac] at 8\d/],
  [
    "shared state",
    // a and c share a process in one run only. There, the second of them to be asked finds the mark of the first.
    "globalThis.first ??= node.id; if (globalThis.first !== node.id) return;",
    1,
    /differ, first in the log of a at 80.04 s/,
  ],
])("checks a protocol with %s", async (_, statement, code, message) => {
  const result = await twohop(["check", "three-cars", "--protocol", "mine.ts"], {
    cwd: scratch({ "mine.ts": twoHopWith(statement) }),
  });
  expect([result.code, result.stdout]).toEqual([code, expect.stringMatching(message)]);
});
