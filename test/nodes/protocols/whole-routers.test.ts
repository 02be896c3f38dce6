// What the built-in routers may do with whole messages, on random contacts and in cases that are worked by hand.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import * as builtIns from "../../../nodes/protocols/protocols.js";
import { BIT_RATE, described, HEADER, message, route, SIZE } from "../../support/transfers.js";

const BUILT_INS = { ...builtIns };
const ROUTERS = ["direct", "epidemic", "sprayAndWait", "prophet", "prophetV2", "maxProp", "firstContact"];
const IDS = ["a", "b", "c", "d", "e"];
const PAIRS = IDS.flatMap((one, index) => IDS.slice(index + 1).map((other) => [one, other]));
const NODES = Object.fromEntries(IDS.map((id) => [id, {}]));
const tenths = (min, max) => fc.integer({ min, max }).map((number) => number / 10 + 0.013);

/** Each pair has up to three contacts, one after another. They overlap with those of other pairs, and end before 60 s. */
const contacts = fc
  .tuple(...PAIRS.map(() => fc.array(fc.tuple(tenths(1, 100), tenths(1, 80)), { maxLength: 3 })))
  .map((byPair) =>
    byPair.flatMap((spans, pair) =>
      spans.map(([wait, length], index) => [...PAIRS[pair], 20 * index + wait, 20 * index + wait + length]),
    ),
  );
const messages = fc
  .array(fc.tuple(fc.shuffledSubarray(IDS, { minLength: 2 }), tenths(0, 300), fc.constantFrom(20, 400, SIZE, 2500)), {
    minLength: 1,
    maxLength: 8,
  })
  .map((all) => all.map(([[from, to], at, size], index) => message(`m${index}`, from, to, { at, size })));
const trials = fc.record({
  links: contacts,
  files: messages,
  queue: fc.constantFrom("oldest", "random"),
  step: fc.constantFrom(0.1, 0.37, 2),
  buffer: fc.constantFrom(undefined, 3000),
});
const RUNS = { numRuns: 15 };

function run(name, { links, files, queue, step, buffer }, more = [], options = {}) {
  const set = { step, ...(buffer && { "groups.default.buffer": buffer }) };
  const script = { nodes: NODES, end: 2000, options: { queue, ...options }, set };
  return route(BUILT_INS[name], [...links, ...more], files, script);
}

/** A transfer lasts for its airtime, or until its link closes. */
function spanOf({ from, to, file, time }, { links, files }) {
  const [, , , close] = links.find(
    ([one, other, open, end]) => [one, other].includes(from) && [one, other].includes(to) && open <= time && time < end,
  );
  const whole = time + (8 * (files.find(({ id }) => id === file).size + HEADER)) / BIT_RATE;
  return { end: Math.min(close, whole), fits: whole <= close + 1e-9 };
}

describe.each(ROUTERS)("%s", (name) => {
  it("never has a node in two transfers, and sends only what a node has been given", async () => {
    let overlapping = 0;
    await fc.assert(
      fc.asyncProperty(trials, async (trial) => {
        const { started, arrived } = await run(name, trial);
        const freeAt = new Map();
        for (const transfer of started) {
          const { from, to, file, time } = transfer;
          for (const id of [from, to]) {
            expect(time).toBeGreaterThanOrEqual((freeAt.get(id) ?? 0) - 1e-8);
            freeAt.set(id, spanOf(transfer, trial).end);
          }
          const isSource = trial.files.some(({ id, source, at }) => id === file && source === from && at <= time);
          expect(isSource || arrived.some((one) => one.to === from && one.file === file && one.time <= time)).toBe(
            true,
          );
          overlapping +=
            trial.links.filter((link) => link.includes(from) && link[2] < time && time < link[3]).length - 1;
        }
        const finished = started.filter((transfer) => spanOf(transfer, trial).fits);
        expect(described(arrived).sort()).toEqual(described(finished).sort());
      }),
      RUNS,
    );
    expect(overlapping).toBeGreaterThan(0);
  });

  // After the random contacts, every pair meets twice for long enough, one pair at a time.
  it("loses no message while there is room, and gives no node one that it has", async () => {
    const meetings = [...PAIRS, ...PAIRS].map((pair, index) => [...pair, 100 + 90 * index, 180 + 90 * index]);
    await fc.assert(
      fc.asyncProperty(trials, async (trial) => {
        const { started, arrived, nodes } = await run(name, { ...trial, buffer: undefined }, meetings);
        const deliveries = trial.files.map(({ id, for: to }) => nodes[to].downloads[id].verified);
        expect(deliveries).toEqual(trial.files.map(() => true));
        // A node hears that a transfer has started at the end of a step, and its other peers do a step later.
        // MaxProp clears out a message that it knows to be delivered, and may then be sent it again.
        for (const { file, to, time } of arrived) {
          if (name === "maxProp" && trial.files.find(({ id }) => id === file).for !== to) continue;
          const later = started.filter((one) => one.file === file && one.to === to && one.time > time + 2 * trial.step);
          expect(later).toEqual([]);
        }
      }),
      RUNS,
    );
  });
});

it("gives a message to nobody but its addressee under direct", async () => {
  await fc.assert(
    fc.asyncProperty(trials, async (trial) => {
      const allowed = trial.files.map(({ id, source, for: to }) => `${id} ${source}>${to}`);
      expect(allowed).toEqual(expect.arrayContaining(described((await run("direct", trial)).started)));
    }),
    RUNS,
  );
});

it("has one copy of a message under first-contact, which never comes back", async () => {
  await fc.assert(
    fc.asyncProperty(trials, async (trial) => {
      const paths = new Map(trial.files.map(({ id, source }) => [id, [source]]));
      for (const { from, to, file } of (await run("firstContact", trial)).arrived) {
        expect([paths.get(file).at(-1), paths.get(file).includes(to)]).toEqual([from, false]);
        paths.get(file).push(to);
      }
    }),
    RUNS,
  );
});

// After the random contacts, each node meets three new ones. Of 4 copies, a holder gives away all but one in three.
it.each([true, false])(
  "ends with just as many copies as it started with under spray-and-wait, binary: %s",
  async (binary) => {
    const fresh = IDS.flatMap((id) =>
      [1, 2, 3].map((number) => [id, `${id}${number}`, 100 * number, 100 * number + 90]),
    );
    const onward = fresh.map(([, id]) => [id, `${id}x`, 500, 590]);
    await fc.assert(
      fc.asyncProperty(trials, async (trial) => {
        const files = trial.files.map((file) => ({ ...file, for: "z" }));
        const links = [...fresh, ...onward, ["y", "z", 1, 2]];
        const { arrived } = await run("sprayAndWait", { ...trial, files, buffer: undefined }, links, {
          copies: 4,
          binary,
        });
        const holders = files.map(
          ({ id }) => 1 + new Set(arrived.flatMap(({ file, to }) => (file === id ? [to] : []))).size,
        );
        expect(holders).toEqual(files.map(() => 4));
      }),
      RUNS,
    );
  },
);

const inTurn = (...pairs) => pairs.map((pair, index) => [...pair, 10 * index + 10, 10 * index + 15]);
const FOR_D = [message("m", "a", "d")];

// b has met d, and c has not. Under the second version, c is no worse than a while both know nothing of d.
it.each([
  ["prophet", ["m a>b"]],
  ["prophetV2", ["m a>c", "m a>b"]],
])("gives a copy to the peer that is likelier to meet the addressee under %s", async (name, expected) => {
  const { arrived } = await route(BUILT_INS[name], inTurn("bd", "ac", "ab", "ae"), FOR_D);
  expect(described(arrived)).toEqual(expected);
});

it("clears out a delivered message under maxprop, where epidemic goes on spreading it", async () => {
  const links = inTurn("ab", "bd", "ab", "ac");
  const [cleared, spread] = await Promise.all(
    ["maxProp", "epidemic"].map((name) => route(BUILT_INS[name], links, FOR_D)),
  );
  expect(described(cleared.arrived)).toEqual(["m a>b", "m b>d"]);
  expect(described(spread.arrived)).toEqual(["m a>b", "m b>d", "m a>c"]);
});

// The link has time for one. From b, the path to d costs 1 − 1/2, and no path to e is known.
it("sends first what is cheapest to deliver under maxprop", async () => {
  const files = [message("far", "a", "e"), message("near", "a", "d", { at: 1 })];
  const links = [
    ["b", "d", 2, 4],
    ["a", "b", 10, 11.5],
  ];
  const { arrived } = await route(builtIns.maxProp, links, files, { nodes: { e: {} } });
  expect(described(arrived)).toEqual(["near a>b"]);
});
