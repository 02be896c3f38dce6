import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";

const logged = ({ log }) => log.filter(({ event }) => event === "log").map(({ t, name }) => `${t} ${name}`);
const details = ({ log }) => log.filter(({ event }) => event === "log").map((entry) => entry.details);

describe.each(["ideal", "shared"])("timers on the %s channel", (channel) => {
  const run = (vehicle, links, script = {}, more = {}) =>
    scriptLinks({ name: "test", vehicle, ...more }, links, {
      ...script,
      set: { "radio.channel": channel, "radio.bitRate": "6 Mb/s", ...script.set },
    });
  const alone = async (start, script) =>
    (await run((node) => ({ started: start(node) }), [], { nodes: { a: {} }, end: 10, ...script })).a;

  it("fire at their exact moments with or without a link, until the node leaves", async () => {
    const vehicle = (node) => {
      node.after(0.123, () => node.every(2.5, () => node.log(`tick ${node.links.map(({ peer }) => peer.id)}`)));
      node.after(10, () => node.log("last"));
      node.after(10.001, () => node.log("too late"));
      return { onLeave: () => node.log("gone") };
    };
    const { a } = await run(vehicle, [["a", "b", 5.123, 5.2]], { start: 0, end: 10, set: { step: 1 } });
    expect(logged(a)).toEqual(["2.623 tick ", "5.123 tick b", "7.623 tick ", "10 last", "10 gone"]);
  });

  it("never drift", async () => {
    const times = [];
    await alone((node) => node.every(0.1, () => times.push(node.time)), { end: 1000 });
    expect(times).toEqual(Array.from({ length: 10_000 }, (_, n) => (n + 1) / 10));
  });

  it("fire in the order of a plain sorted list, whatever the step", async () => {
    const timers = fc.array(fc.record({ at: fc.nat(44), cancels: fc.nat(20) }), { maxLength: 12 });
    await fc.assert(
      fc.asyncProperty(timers, fc.constantFrom(0.1, 0.25, 3), async (list, step) => {
        const [expected, cancelled] = [[], new Set()];
        for (const [index, { at, cancels }] of [...list.entries()].sort((one, other) => one[1].at - other[1].at)) {
          if (at > 40 || cancelled.has(index)) continue;
          expected.push(`${at / 4} ${index}`);
          cancelled.add(cancels);
        }
        const start = (node) => {
          const set = list.map(({ at, cancels }, index) =>
            node.after(at / 4, () => {
              node.log(String(index));
              set[cancels]?.cancel();
            }),
          );
        };
        expect(logged(await alone(start, { set: { step } }))).toEqual(expected);
      }),
      { numRuns: 30 },
    );
  });

  it("see the node's motion at their moment", async () => {
    const nodes = { a: { position: { x: 100, y: 5 }, velocity: { x: -20, y: 0.5 } } };
    const a = await alone((node) => node.every(5, () => node.log("at", [node.position, node.velocity])), { nodes });
    expect(
      details(a).map(([{ x, y }, velocity]) => [Number(x.toFixed(9)) + 0, Number(y.toFixed(9)), velocity]),
    ).toEqual([
      [0, 7.5, { x: -20, y: 0.5 }],
      [-100, 10, { x: -20, y: 0.5 }],
    ]);
  });

  it("run at infostations too, and between two slots of one step", async () => {
    const infostation = (node) => {
      let on = false;
      node.after(0.01, () => (on = true));
      node.after(0.02, () => (on = false));
      return { next: () => (on ? node.encode() : undefined), onLeave: () => node.log("over") };
    };
    const nodes = await run(() => ({}), [["infostation", "a", 0, 1]], {}, { infostation });
    const times = nodes.a.packets.map(({ t }) => t);
    // A slot is 1049 bytes at 6 Mb/s; and on the shared channel, 1747.5 microseconds.
    expect([times.length, times[0] > 0.01, times.at(-1) < 0.02]).toEqual([channel === "ideal" ? 7 : 6, true, true]);
    expect(logged(nodes.infostation)).toEqual(["1 over"]);
  });

  it.each([
    [
      "a period of 0",
      (node) => node.every(0, () => {}),
      "every() needs a finite number of seconds from 0.0001 up, but got 0",
    ],
    ["a negative period", (node) => node.every(-1, () => {}), "but got -1"],
    ["a tiny period", (node) => node.every(1e-12, () => {}), "but got 1e-12"],
    ["a negative delay", (node) => node.after(-0.1, () => {}), "from 0 up, but got -0.1"],
    ["NaN", (node) => node.after(Number.NaN, () => {}), "but got NaN"],
    ["text", (node) => node.after("1", () => {}), 'but got "1"'],
    ["swapped arguments", (node) => node.after(() => {}, 1), "takes the seconds, and then a function"],
    ["an async function", (node) => node.after(1, async () => {}), "cannot take an async function"],
    [
      "a timer that sets itself at once",
      (node) => {
        const again = () => node.after(0, again);
        node.after(3, again);
      },
      /failed at a, at 3 s: .*fired 100000 times in one simulated second/,
    ],
  ])("refuse %s", async (_, start, message) => {
    await expect(alone(start)).rejects.toThrow(message);
  });
});

it("shows a timer what arrived up to the last step's end, and tells of decoding once", async () => {
  const vehicle = (node) => {
    for (const time of [0.45, 0.5, 0.55]) node.after(time, () => node.log(`rank ${node.rank}`));
    return { onDecoded: () => node.log("decoded") };
  };
  const infostation = (node) => ({ next: (link) => node.block(link.sent % 7) });
  const { a } = await scriptLinks({ name: "test", vehicle, infostation }, [["infostation", "a", 0, 2]], {
    blocks: 7,
    set: { step: 0.25 },
  });
  expect(logged(a)).toEqual(["0.45 rank 2", "0.5 rank 2", "0.55 rank 5", "0.75 decoded"]);
});

it("sends a timer's message at once on an idle link", async () => {
  // 12 + 3 + 1034 bytes are one slot, which towards an infostation takes 0.1 s.
  const vehicle = (node) => ({ timer: node.after(0.33, () => node.links[0].send(new Uint8Array(1034))) });
  const infostation = (node) => ({ onMessage: () => node.log("heard") });
  const nodes = await scriptLinks({ name: "test", vehicle, infostation }, [["infostation", "a", 0, 1]], {
    set: { step: 0.001 },
  });
  expect(logged(nodes.infostation)).toEqual(["0.43 heard"]);
});
