import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { pack } from "msgpackr";
import { expect, it } from "vitest";
import { checkHello, checkReply, parseReply } from "../../../nodes/program/replies.js";
import { describeWith, findPython } from "../../support/needs.js";
import { alive } from "../../support/processes.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, eventually, logOf, ROOT, resultsOf, scratch, twohop } from "../../support/twohop.js";

const python = findPython();

describeWith("python3-zmq and python3-msgpack", python, "the Python two-hop", () => {
  it.each(["1", "3"])("gives the built-in's results on %s processes", async (processes) => {
    const { "summary.json": _, ...builtIn } = resultsOf(await emulate(SMALL, ["--log", "packets"]));
    const scenario = { ...SMALL, protocol: { command: `${python} two_hop.py` } };
    const files = { "two_hop.py": readFileSync(join(ROOT, "examples/two_hop.py")) };
    expect(resultsOf(await emulate(scenario, ["--log", "packets", "--processes", processes], files))).toMatchObject(
      builtIn,
    );
  });
});

/** A program for Node, in which `answer` is the text of a function from a request to its reply. */
function program(answer, hello = { version: 1, name: "test" }) {
  return {
    "p.cjs": `
      const { Pair } = require(${JSON.stringify(join(ROOT, "node_modules/zeromq"))});
      const { pack, unpack } = require(${JSON.stringify(join(ROOT, "node_modules/msgpackr"))});
      const state = {};
      (async () => {
        const socket = new Pair();
        socket.connect(process.env.TWOHOP_ADDRESS);
        await socket.send(pack(${JSON.stringify(hello)}));
        console.log("program", process.pid);
        for await (const [bytes] of socket) await socket.send(pack(await (${answer})(unpack(bytes))));
      })();`,
  };
}
const SET = ["--set", `protocol={command: [${JSON.stringify(process.execPath)}, p.cjs]}`];
const programsOf = (stderr) => [...stderr.matchAll(/program (\d+)/g)].map(([, pid]) => Number(pid));

it("lets a program send messages, log, recode, and decide for infostations, the same on any processes", async () => {
  const answer = `({ events, slots }) => {
    const reply = { send: [], messages: [], logs: [] };
    for (const { type, node, link, kind, options, id, message } of events) {
      if (type === "node") state[node] = { kind, greeting: options.greeting, held: [] };
      if (type === "packet" && state[node].held.length < 5) state[node].held.push(Number(id));
      if (type === "link-up") reply.messages.push({ link, message: state[node].greeting + " from " + node });
      if (type === "message" || type === "link-down") reply.logs.push({ node, name: type, details: message });
    }
    for (const { node, link, count, sent } of slots) {
      const choice = (n) => (state[node].kind === "infostation" ? { block: (sent + n) % 100 } : { recode: state[node].held });
      reply.send.push({ link, packets: Array.from({ length: count }, (_, n) => choice(n)) });
    }
    return reply;
  }`;
  const files = program(answer, { version: 1, name: "chatty", options: { greeting: "hello" }, infostations: true });
  const run = await emulate("three-cars", [...SET, "--processes", "1"], files);
  const heard = (await logOf(run, "a")).filter(({ name }) => name === "message").map(({ details }) => details);
  expect(heard).toEqual(["infostation-0", "c", "b", "infostation-1"].map((peer) => `hello from ${peer}`));
  expect(run.vehicles().map(({ rank }) => rank)).toEqual([100, 100, 100]);
  expect(run.summary).toMatchObject({ protocol: "chatty", control: { messages: 18 } });
  expect(resultsOf(await emulate("three-cars", [...SET, "--processes", "3", "--transport", "tcp"], files))).toEqual(
    resultsOf(run),
  );
});

it.each([
  [
    "never answers",
    program("() => new Promise(() => setInterval(() => {}, 1000))"),
    /the program ".*p.cjs" gave no answer for 4 s, at -40.1 s/,
  ],
  ["dies", program("() => process.exit(3)"), /p.cjs" exited with code 3, at -40.1 s/],
  [
    "speaks another version",
    program("() => ({})", { version: 3, name: "x" }),
    /version: this twohop speaks version 1 and version 2/,
  ],
  ["misspells a key", program("() => ({ sned: [] })"), /gave a bad answer at -40.1 s.*sned/],
  ["names a link that is not its own", program("() => ({ messages: [{ link: 999, message: 1 }] })"), /named link 999/],
  [
    "sends a packet that it lacks",
    program("({ slots }) => ({ send: slots.map(({ link }) => ({ link, packets: [77777] })) })"),
    /failed at [ac], at 80.04 s: the program chose packet 77777/,
  ],
])("fails, and leaves no program, when it %s", async (_, files, message) => {
  const { code, stderr } = await twohop(["run", "three-cars", ...SET, "--timeout", "4", "--processes", "1"], {
    cwd: scratch(files),
  });
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  await eventually(() => alive(programsOf(stderr)).length === 0);
});

it("says so when a program cannot be started", async () => {
  const { code, stderr } = await twohop(["run", "three-cars", "--set", "protocol={command: [no-such-program]}"]);
  expect([code, stderr]).toEqual([1, expect.stringContaining('"no-such-program" cannot be started: no such file')]);
});

it("leaves no program when the orchestrator is killed", async () => {
  const running = twohop(["run", "three-cars", ...SET, "--processes", "2"], {
    cwd: scratch(program("() => { for (;;); }")),
  });
  await eventually(() => programsOf(running.output.stderr).length === 2);
  running.child.kill("SIGKILL");
  await eventually(() => alive(programsOf(running.output.stderr)).length === 0);
});

it("makes a message or a sentence of any bytes", () => {
  const keys = fc.constantFrom(
    "send",
    "link",
    "packets",
    "messages",
    "logs",
    "version",
    "name",
    "options",
    "block",
    "recode",
  );
  const valid = pack({
    send: [{ link: 1, packets: [1, null, "encode", { recode: [1, 2] }] }],
    logs: [{ node: "a", name: "x" }],
  });
  const damaged = fc
    .tuple(fc.nat(valid.length - 1), fc.nat(255))
    .map(([at, byte]) => Uint8Array.from(valid).with(at, byte));
  const bytes = fc.oneof(
    fc.uint8Array(),
    damaged,
    fc.anything({ key: keys }).map((value) => pack(value)),
  );
  fc.assert(
    fc.property(bytes, fc.constantFrom(checkHello, checkReply), (message, check) => {
      const parsed = parseReply(message, check);
      return typeof parsed === "string" || typeof check(parsed) === "object";
    }),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 2000) },
  );
});
