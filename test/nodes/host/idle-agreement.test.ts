import fc from "fast-check";
import { expect, it } from "vitest";
import { IdleAgreement } from "../../../nodes/host/idle-agreement.js";

/**
 * Plays hosts that have work in given steps, and links from one step through another. Work on a host gives its peers
 * work in the next step, `echoes` times over. Returns the steps that each host ran, and the work that it never did.
 */
function play(count, links, tasks, echoes) {
  const hosts = Array.from({ length: count }, (_, number) => {
    const ends = links.filter(({ a, b }) => a === number || b === number).flatMap(({ from, to }) => [from, to]);
    const work = new Map(ends.map((step) => [step, 0]));
    for (const { host, step } of tasks) if (host === number) work.set(step, echoes);
    return { number, work, agreement: new IdleAgreement(count), next: Math.min(...work.keys()), ran: [] };
  });
  const peersOf = ({ number }, first, last) =>
    links
      .filter(({ a, b, from, to }) => (a === number || b === number) && from <= first && last <= to)
      .map(({ a, b }) => hosts[a + b - number]);
  const nextStep = () => Math.min(...hosts.map(({ next }) => next));
  for (let step = nextStep(); step < Infinity; step = nextStep()) {
    const running = hosts.filter(({ next }) => next === step);
    for (const host of running) host.agreement.startStep(step, Math.min(...host.work.keys()));
    const sent = hosts.map(({ agreement }) => agreement.earliestWork);
    for (const host of running) {
      for (const peer of peersOf(host, step, step)) {
        // A peer that did not run this step would leave the host waiting for ever.
        expect(running).toContain(peer);
        host.agreement.hear(sent[peer.number]);
        if (host.work.get(step) > 0) peer.work.set(step + 1, host.work.get(step) - 1);
      }
      host.work.delete(step);
      host.ran.push(step);
    }
    for (const host of running)
      host.next = peersOf(host, step, step + 1).length > 0 ? host.agreement.nextStep : Math.min(...host.work.keys());
    expect(hosts.filter(({ work, next }) => Math.min(...work.keys()) < next)).toEqual([]);
  }
  return hosts;
}

it("keeps linked hosts in the same steps, and skips no work, whatever the links", () => {
  const step = fc.integer({ min: -60, max: 120 });
  const worlds = fc.integer({ min: 2, max: 6 }).chain((count) => {
    const host = fc.nat(count - 1);
    const link = fc
      .tuple(host, host, step, fc.nat(150))
      .filter(([a, b]) => a !== b)
      .map(([a, b, from, length]) => ({ a, b, from, to: from + length }));
    return fc.tuple(fc.constant(count), fc.array(link), fc.array(fc.record({ host, step })), fc.nat(4));
  });
  fc.assert(
    fc.property(worlds, (world) => {
      expect(play(...world).flatMap(({ work }) => [...work.keys()])).toEqual([]);
    }),
  );
});

it("jumps within two windows of the last work", () => {
  const chain = [0, 1, 2].map((a) => ({ a, b: a + 1, from: 1, to: 1e9 }));
  // The windows have 3 steps. The one from 0 has work, the one from 3 has none, and then the hosts jump.
  for (const { ran } of play(4, chain, [{ host: 3, step: 3000 }], 0))
    expect(ran).toEqual([1, 2, 3, 4, 5, 3000, 3001, 3002, 3003, 3004, 3005, 1e9]);
});
