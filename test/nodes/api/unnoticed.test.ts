// What a protocol can get wrong with no exception.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { greeting, nodeProgram, SILENT_VEHICLES } from "../../support/programs.js";
import { TWO_HOP, twoHopWith } from "../../support/protocol-files.js";
import { ROOT, scratch, succeed, twohop } from "../../support/twohop.js";

const PAIR = [["a", "b", 0, 100]];

async function delivered(message) {
  const heard = [];
  const vehicle = (node) => ({
    onLinkUp: (link) => node.id === "a" && link.send(message),
    onMessage: (copy) => heard.push(copy),
  });
  await scriptLinks({ name: "echo", vehicle }, PAIR);
  return heard[0];
}

it("delivers bytes as a Uint8Array with memory of its own", async () => {
  const { bytes } = await delivered({ bytes: Uint8Array.of(1, 2, 3) });
  bytes.slice()[0] = 9;
  expect([bytes.constructor, [...new Uint8Array(bytes.buffer)]]).toEqual([Uint8Array, [1, 2, 3]]);
});

it("delivers any message as it was sent, or refuses it", async () => {
  const anything = fc.anything({
    withTypedArray: true,
    withMap: true,
    withSet: true,
    withDate: true,
    withNullPrototype: true,
    withSparseArray: true,
    maxDepth: 2,
    maxKeys: 3,
  });
  let arrived = 0;
  await fc.assert(
    fc.asyncProperty(anything, async (value) => {
      const copy = await delivered([value]).catch((error) => error);
      if (copy instanceof Error) return void expect(copy.message).toContain("a message cannot hold");
      expect(copy).toStrictEqual([value]);
      arrived++;
    }),
    { numRuns: 200 },
  );
  expect(arrived).toBeGreaterThan(50);
});

it("logs what a Map, a Set and a typed array hold", async () => {
  const details = { map: new Map([["a", 1]]), set: new Set([2]), bytes: Uint8Array.of(3), ratio: Number.NaN };
  const { a } = await scriptLinks(
    { name: "logger", vehicle: (node) => ({ onLinkUp: () => node.log("held", details) }) },
    PAIR,
  );
  expect(a.log.find(({ event }) => event === "log").details).toEqual({
    map: { a: 1 },
    set: [2],
    bytes: [3],
    ratio: "NaN",
  });
});

it("delivers a message that is sent inside next after that call's packet, as the docs say", async () => {
  const order = [];
  const vehicle = (node, held = []) => ({
    onPacket: (packet) => (node.id === "a" ? held.push(packet) : order.push("packet")),
    onMessage: () => order.push("message"),
    next(link) {
      if (node.id !== "a" || link.sent > 0) return;
      link.send("hello");
      return held[0];
    },
  });
  await scriptLinks({ name: "order", vehicle }, [
    ["infostation", "a", 0, 1],
    ["a", "b", 2, 4],
  ]);
  expect(order).toEqual(["packet", "message"]);
  expect(readFileSync(join(ROOT, "docs/protocols.md"), "utf8")).toMatch(/inside `next` follows the packet/);
});

it("warns of an invented hook, once, and not of a helper", async () => {
  const cwd = scratch({
    "p.ts": TWO_HOP.replace("onPacket(", "onTick() {}, helper() {}, onLinkUp() { this.helper(); }, onPacket("),
  });
  const { stderr } = await succeed(["run", "three-cars", "--protocol", "p.ts"], { cwd });
  expect(stderr.match(/no hook is called \w+/g)).toEqual(["no hook is called onTick"]);
});

it.each(["Date.now()", "setTimeout(() => {}, 1e6)"])("finds %s in a hook, though two runs agree", async (call) => {
  const cwd = scratch({ "p.ts": twoHopWith(`${call};`) });
  const { code, stdout } = await twohop(["check", "three-cars", "--protocol", "p.ts", "--json"], { cwd });
  const findings = [expect.stringContaining(`p.ts:12: ${call.split("(")[0]}()`)];
  expect([code, JSON.parse(stdout)]).toMatchObject([1, { repeatable: false, difference: null, findings }]);
});

it.each([
  ["a reply too many", greeting(`await socket.send(pack({})); ${SILENT_VEHICLES}`), "sent a reply too many"],
  // It sends nothing, because a send would fail and end the program whenever the handshake is refused first.
  [
    "a REQ socket",
    nodeProgram("socket.connect(address); setInterval(() => socket, 1000);", "Request"),
    "It must be a PAIR",
  ],
  ["a bind", nodeProgram("await socket.bind(address); await socket.receive();"), "must connect to it, and not bind"],
  ["no hello", nodeProgram("socket.connect(address); await socket.receive();"), "sent no hello"],
])("names the cause when a program has %s", async (_, source, cause) => {
  const flags = ["--set", `protocol={command: [${JSON.stringify(process.execPath)}, p.cjs]}`, "--processes", "1"];
  const result = await twohop(["run", "three-cars", ...flags, "--timeout", "4"], { cwd: scratch({ "p.cjs": source }) });
  expect(result).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
});
