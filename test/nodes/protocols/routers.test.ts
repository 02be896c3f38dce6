// Messages, against The ONE's results and against a search of our own.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { epidemic } from "../../../nodes/protocols/protocols.js";
import { emulate, ROOT } from "../../support/twohop.js";

const EVENTS = { "events.txt": readFileSync(join(ROOT, "examples/studies/routers/events.txt")) };
const CASES = {
  ample: { flags: [], delivery: 0.02, latency: 0.05 },
  ttlOnly: { flags: ["--set", "content.ttl=30min"], delivery: 0.04, latency: 0.07 },
  tight: { flags: ["--set", "content.ttl=30min", "--set", "groups.default.buffer=100kB"], delivery: 0.08 },
};

// What The ONE, commit c973bfb, made of these events: the share delivered, and the mean latency in seconds.
it.each([
  ["ample", "direct", 0.46, 2335.3],
  ["ample", "epidemic", 1, 717],
  ["ample", "spray-and-wait", 0.95, 1252],
  ["ample", "prophet", 0.98, 1192],
  ["ttlOnly", "direct", 0.215, 878],
  ["ttlOnly", "epidemic", 0.96, 663],
  ["ttlOnly", "spray-and-wait", 0.705, 835],
  ["ttlOnly", "prophet", 0.775, 899],
  ["tight", "direct", 0.215, undefined],
  ["tight", "epidemic", 0.505, undefined],
  ["tight", "spray-and-wait", 0.63, undefined],
  ["tight", "prophet", 0.62, undefined],
])("agrees with The ONE: %s, %s", async (name, protocol, delivery, latency) => {
  const scenario = {
    protocol,
    traffic: { trace: "events.txt" },
    radio: { bitRate: "2 Mb/s" },
    content: { files: "events.txt", blockSize: 5000 },
  };
  const { downloads } = (await emulate(scenario, [...CASES[name].flags, "--processes", "1"], EVENTS)).summary;
  expect([downloads.wanted, downloads.verified]).toEqual([200, downloads.decoded]);
  expect(Math.abs(downloads.decoded / 200 - delivery)).toBeLessThanOrEqual(CASES[name].delivery);
  if (latency) expect(Math.abs(downloads.time.mean / latency - 1)).toBeLessThanOrEqual(CASES[name].latency);
});

const NODES = ["a", "b", "c", "d", "e", "f"];
const pair = fc.shuffledSubarray(NODES, { minLength: 2, maxLength: 2 });
const contacts = fc
  .uniqueArray(fc.tuple(pair, fc.nat(11)), {
    minLength: 1,
    maxLength: 16,
    selector: ([ends, slot]) => [...ends.toSorted(), slot].join(),
  })
  .map((all) => all.map(([ends, slot]) => [...ends, 10 * slot + 1, 10 * slot + 6]));
const messages = fc.array(fc.tuple(pair, fc.nat(11)), { minLength: 1, maxLength: 6 }).map((all) =>
  all.map(([[source, to], slot], index) => ({
    id: `m${index}`,
    size: 2500,
    source,
    for: to,
    at: 10 * slot + 2 * (index % 2),
  })),
);
const script = (files, more) => ({
  packetRate: 400,
  start: 0,
  end: 120,
  nodes: Object.fromEntries(NODES.map((id) => [id, {}])),
  ...more,
  set: { "content.files": files, ...more?.set },
});

function earliestArrival(links, { source, for: to, at }) {
  const times = { [source]: at };
  for (const _ of NODES) {
    for (const [one, other, open, close] of links) {
      for (const [from, next] of [
        [one, other],
        [other, one],
      ])
        if (times[from] < close) times[next] = Math.min(times[next] ?? Infinity, Math.max(open, times[from]));
    }
  }
  return times[to] ?? null;
}

it.each([0, 0.2])("delivers by epidemic as early as a search finds possible, with a loss of %d", async (loss) => {
  await fc.assert(
    fc.asyncProperty(contacts, messages, async (links, files) => {
      const nodes = await scriptLinks("epidemic", links, script(files, { set: { "radio.loss": loss, step: 0.02 } }));
      for (const file of files) {
        const [earliest, { decodedAt, verified }] = [earliestArrival(links, file), nodes[file.for].downloads[file.id]];
        expect([verified, decodedAt >= earliest, decodedAt - earliest < 1]).toEqual([earliest !== null, true, true]);
      }
    }),
    { numRuns: 30 },
  );
});

it("gives the same logs whether or not it is asked in every slot", async () => {
  await fc.assert(
    fc.asyncProperty(contacts, messages, async (links, files) => {
      const options = script(files, { packetRate: 8, set: { "groups.default.buffer": 7000, "content.ttl": 45 } });
      expect(await scriptLinks("epidemic", links, options)).toEqual(await scriptLinks(epidemic, links, options));
    }),
    { numRuns: 25 },
  );
});

const note = [{ id: "note", size: 1000, source: "a", for: "f", at: 0 }];
const holders = (nodes) => NODES.filter((id) => nodes[id].packets.length > 0).join("");
const inTurn = (...pairs) => pairs.map(([one, other], index) => [one, other, 10 * index + 1, 10 * index + 5]);

it("halves the copies of spray-and-wait, and then only delivers", async () => {
  // Of 4, b gets 2 and c 1. Neither a nor c can then give d any, but b can give e one.
  const nodes = await scriptLinks(
    "spray-and-wait",
    inTurn("ab", "ac", "ad", "cd", "be", "ed", "ef"),
    script(note, { options: { copies: 4 } }),
  );
  expect([holders(nodes), nodes.f.downloads.note.hops]).toEqual(["bcef", 3]);
});

it("forwards by prophet only to a peer that is likelier to meet the addressee", async () => {
  // b has met f, and c has met b. d knows of f only through a.
  const nodes = await scriptLinks("prophet", inTurn("bf", "bc", "ae", "ac", "ad"), script(note));
  expect(holders(nodes)).toBe("c");
});
