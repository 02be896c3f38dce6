// A node that skips the steps in which it has no work must do exactly what one does that runs them all.
import fc from "fast-check";
import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { Agent } from "../../../nodes/agent/agent.js";

const oneOf = fc.constantFrom;

/** It logs every call that it gets, and now and then sends a message or sets a timer. Times are in units of `scale`. */
function erratic({ reactive, silentShare, activity, stock, longest }, scale, runsEveryStep) {
  const behaviour = (node) => {
    Agent.of(node).runsEveryStep = runsEveryStep;
    const held = [];
    let actionsLeft = 40;
    const bytes = () => new Uint8Array(Math.floor(node.random() * longest));
    const noted = (name) => () => {
      node.log(name, [node.time, node.links.length]);
      if (node.random() >= activity || actionsLeft-- <= 0) return;
      const draw = node.random();
      if (draw < 0.3) node.broadcast(bytes());
      else if (draw < 0.7) node.links[Math.floor(node.random() * node.links.length)]?.send(bytes());
      else node.after(scale * Math.floor(4 * node.random()) * 0.3, noted("timer"));
    };
    const next = (link) => {
      noted("next")();
      const packet = node.group ? held[link.sent] : link.sent < stock && node.encode();
      if (!packet) return undefined;
      return node.random() < 0.2 ? { broadcast: packet, header: bytes().subarray(0, 300) } : packet;
    };
    return {
      ...Object.fromEntries(["onLinkUp", "onLinkDown", "onMessage", "onLost"].map((name) => [name, noted(name)])),
      onPacket: (packet) => held.length < stock && held.push(packet),
      ...((!node.group || node.random() >= silentShare) && { next }),
    };
  };
  return { name: "erratic", reactive, vehicle: behaviour, infostation: behaviour };
}

const PAIRS = [
  ["infostation", "a"],
  ["infostation", "b"],
  ["a", "b"],
  ["a", "c"],
  ["b", "c"],
];

const trials = fc.record({
  // In tenths, so that links, slots, timers and steps often fall on the same moment.
  spans: fc.array(fc.tuple(fc.nat(50), fc.integer({ min: 1, max: 60 })), { minLength: 5, maxLength: 5 }),
  start: oneOf(0, -2, 86_400),
  step: oneOf(0.1, 0.013, 0.004),
  seed: fc.nat(),
  traits: fc.record({
    reactive: fc.boolean(),
    silentShare: oneOf(0, 0.5, 1),
    activity: oneOf(0, 0.05, 0.5),
    stock: oneOf(1, 6),
    longest: oneOf(20, 2000),
  }),
});

it.each([
  ["ideal", 1, { packetRate: 20 }],
  ["shared", 1, { packetRate: 20 }],
  ["802.11p", 0.05, {}],
])("skips steps without changing a log, on the %s channel", async (channel, scale, rate) => {
  await fc.assert(
    fc.asyncProperty(trials, async ({ spans, start, step, seed, traits }) => {
      const at = (tenths) => Number((start + 0.1 * scale * tenths).toFixed(6));
      const links = spans.map(([open, length], index) => [...PAIRS[index], at(open), at(open + length)]);
      const script = { blocks: 8, ...rate, set: { "radio.channel": channel, step: scale * step, seed } };
      const skipping = await scriptLinks(erratic(traits, scale, false), links, script);
      expect(skipping).toEqual(await scriptLinks(erratic(traits, scale, true), links, script));
    }),
    { numRuns: 60 },
  );
});
