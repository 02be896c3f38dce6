import { describe, expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { extend } from "../../../nodes/api/protocol.js";
import * as builtIns from "../../../nodes/protocols/protocols.js";
import { emulate } from "../../support/twohop.js";

const { twoHop, epidemic, networkCoding } = builtIns;
const LINKS = [
  ["infostation", "a", 0, 9],
  ["a", "b", 10, 30],
  ["b", "c", 31, 50],
];
const CATALOGUE = { "content.files": [{ size: 9000 }, { size: 20_000 }, { size: 3000, source: "a", for: "c" }] };
const decodedBy = (nodes) =>
  ["a", "b", "c"].map((id) => Object.values(nodes[id].downloads).map(({ verified }) => verified));
const logged = ({ log }) => log.filter(({ event }) => event === "log").map(({ details }) => details);

async function warningsOf(protocol, set, links = LINKS) {
  const warnings = [];
  await scriptLinks(protocol, links, { set, onWarning: (warning) => warnings.push(warning) });
  return warnings;
}

/** What a built-in could take for its own messages. */
const LOOKALIKES = ["decoded", [0, 1e6], { done: 0 }, { want: [1] }, { got: 2 }, null];

describe.each(Object.values(builtIns).map((builtIn) => [builtIn.name, builtIn]))("%s", (name, builtIn) => {
  it.each([[{}], [CATALOGUE]])("gives the same logs with an extension that only draws random numbers", async (set) => {
    const drawing = (node) => ({ onPacket: () => node.random() });
    const extended = extend(builtIn, { name: "mine", vehicle: drawing, infostation: drawing });
    expect(await scriptLinks(extended, LINKS, { set })).toEqual(await scriptLinks(name, LINKS, { set }));
    expect(await warningsOf(extended, set)).toEqual([]);
  });

  it("and an extension each hear only their own messages", async () => {
    const vehicle = (node) => ({
      onLinkUp(link) {
        for (const message of LOOKALIKES) link.send(message);
        node.after(1, () => node.broadcast("beacon"));
      },
      onMessage: (message, link) => link.peer.id === "a" && node.log("heard", message),
    });
    const nodes = await scriptLinks(extend(builtIn, { name: "mine", vehicle }), LINKS, { set: CATALOGUE });
    expect(logged(nodes.b)).toEqual([...LOOKALIKES, "beacon"]);
    expect(decodedBy(nodes)).toEqual(decodedBy(await scriptLinks(name, LINKS, { set: CATALOGUE })));
  });

  it("ignores the messages of a protocol that calls its vehicle() directly", async () => {
    const vehicle = (node) => {
      node.every(1, () => LOOKALIKES.map(node.broadcast));
      return builtIn.vehicle(node);
    };
    const nodes = await scriptLinks({ ...builtIn, name: "mine", vehicle }, LINKS, { set: CATALOGUE });
    expect(decodedBy(nodes)).toEqual(decodedBy(await scriptLinks(name, LINKS, { set: CATALOGUE })));
  });
});

it("keeps the messages of two extensions apart, and gives each the options of both", async () => {
  const layer = (base, name, options) =>
    extend(base, {
      name,
      options,
      vehicle: (node) => ({
        onLinkUp: (link) => link.send(name),
        onMessage: (message) => node.log("heard", [name, message, node.options]),
      }),
    });
  const protocol = layer(layer(epidemic, "inner", { one: 1 }), "outer", { two: 2 });
  const { c } = await scriptLinks(protocol, LINKS, { options: { two: 3 } });
  const options = { hopLimit: 0, queue: "oldest", one: 1, two: 3 };
  expect(logged(c)).toEqual([
    ["inner", "inner", options],
    ["outer", "outer", options],
  ]);
});

it("lets an extension's next call the base's, or send nothing in its place", async () => {
  const limited = (most) => (_, base) => ({ next: (link) => (link.sent < most ? base.next(link) : undefined) });
  const { a, b } = await scriptLinks(
    extend(twoHop, { name: "mine", vehicle: limited(7), infostation: limited(12) }),
    LINKS,
  );
  expect([a.rank, b.rank]).toEqual([12, 7]);
});

it("sends the messages of the base's next to the base, when an extension calls it", async () => {
  const vehicle = (node, base) => ({ next: (link) => base.next(link), onMessage: () => node.count("heard") });
  const nodes = await scriptLinks(extend(builtIns.cartorrent, { name: "mine", vehicle }), LINKS, { blocks: 50 });
  expect([nodes.c.rank, nodes.b.metrics, nodes.c.metrics]).toEqual([50, {}, {}]);
});

it("checks an extension's hooks and keys as it does a protocol's", async () => {
  const misspelt = extend(twoHop, { name: "mine", vehicle: () => ({ onMesage() {} }) });
  await expect(scriptLinks(misspelt, LINKS)).rejects.toThrow("no hook is called onMesage. Did you mean onMessage?");
  expect(await warningsOf(extend(twoHop, { name: "mine", vehicles: () => ({}) }))).toEqual([
    expect.stringContaining("has no key vehicles, so it is ignored. Did you mean vehicle?"),
  ]);
  expect(() => extend("two-hop", { name: "mine" })).toThrow("takes first the protocol to build on");
});

describe("a protocol that calls a built-in's vehicle() directly", () => {
  const plain = { name: "mine", vehicle: (node) => ({ ...twoHop.vehicle(node) }) };

  it("is warned that it lacks the built-in's infostation, but only where that matters", async () => {
    expect(await warningsOf(plain, CATALOGUE)).toEqual([expect.stringMatching(/no infostation.*extend\(\)/)]);
    expect(await warningsOf(plain, {})).toEqual([]);
    expect(await warningsOf(plain, CATALOGUE, LINKS.slice(1))).toEqual([]);
  });

  it("is warned of a hook that it replaces, and not of one that it passes on", async () => {
    const replacing = (more) => ({
      ...networkCoding,
      name: "mine",
      vehicle(node) {
        const hooks = networkCoding.vehicle(node);
        return { ...hooks, ...more(hooks) };
      },
    });
    const few = { "content.size": 20_000 };
    expect(
      await warningsOf(
        replacing(() => ({ onMessage() {} })),
        few,
      ),
    ).toEqual([expect.stringContaining("does not call the onMessage of network-coding")]);
    const some = (hooks) => ({ onPacket: (packet, link) => link.received > 3 && hooks.onPacket(packet, link) });
    const all = (hooks) =>
      Object.fromEntries(Object.entries(hooks).map(([key, hook]) => [key, (...given) => hook(...given)]));
    expect([await warningsOf(replacing(some), few), await warningsOf(replacing(all), few)]).toEqual([[], []]);
  });
});

it("costs network-coding only the airtime of a beacon a second, by either way of adding it", async () => {
  const beacon = "node.after(node.random(), () => node.every(1, () => node.broadcast({ rank: node.rank })));";
  const head = 'import { extend } from "twohop/protocol"; import { networkCoding as base } from "twohop/protocols";';
  const files = {
    "extended.mjs": `${head} export default extend(base, { name: "b", vehicle(node) { ${beacon} } });`,
    "wrapped.ts": `${head} export default { ...base, name: "b", vehicle(node) { ${beacon} return base.vehicle(node); } };`,
  };
  const [alone, ...others] = await Promise.all(
    ["network-coding", ...Object.keys(files)].map((name) => emulate("three-cars", ["--protocol", name], files)),
  );
  for (const { summary } of others) {
    // Each beacon costs each of at most 3 links its bytes. Which packets are drawn moves a decoding by a few more.
    const most = (3 * summary.control.bytes) / summary.radio.packetSize;
    expect(Math.abs(alone.summary.packets.delivered - summary.packets.delivered)).toBeLessThan(most);
    expect(most).toBeLessThan(0.02 * alone.summary.packets.delivered);
  }
});

it("loses no download of a catalogue by extending two-hop", async () => {
  const scenario = {
    ...{ duration: 120, step: 0.5, road: { length: 2000 }, radio: { range: 150, packetRate: 20 } },
    ...{ groups: { default: { wants: 5 } }, content: { files: { count: 100, size: "32 KiB", zipf: 1 } } },
  };
  const mine = `import { extend } from "twohop/protocol"; import { twoHop } from "twohop/protocols";
    export default extend(twoHop, { name: "mine", vehicle(node) {
      node.every(1, () => node.broadcast({ rank: node.rank }));
      return { onMessage: (beacon) => node.observe("peerRank", beacon.rank) }; } });`;
  const { summary } = await emulate(scenario, ["--protocol", "mine.ts", "--no-payload"], { "mine.ts": mine });
  // The ramp's 300 slots are more than the 5 turns of 34 that a vehicle asks for.
  expect([summary.downloads.decoded, summary.metrics.peerRank.count > 0]).toEqual([summary.downloads.wanted, true]);
});
