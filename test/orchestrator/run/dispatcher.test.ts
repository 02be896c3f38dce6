import { expect, it } from "vitest";
import { Dispatcher } from "../../../orchestrator/run/dispatcher.js";
import { Placement } from "../../../orchestrator/run/placement.js";

it("gives fewer new vehicles to the host that reports a backlog", async () => {
  const placement = new Placement(2, 1);
  const dispatcher = new Dispatcher({ launch() {}, async until() {} }, { placement, settings: { protocols: [] } });
  await dispatcher.startHosts([0, 1]);
  dispatcher.hear(1, { type: "reached", step: 0, load: { backlog: 1 } });
  const nodes = Array.from({ length: 100 }, (_, number) => ({ number, kind: "vehicle", leave: 1 }));
  await dispatcher.admit({ nodes });
  // A full backlog makes each turn half as long again, so the shares are as 3 to 2.
  expect(nodes.filter(({ number }) => placement.hostOf(number) === 1)).toHaveLength(40);
});

it("starts a host again only once the one that had its number has ended", async () => {
  const events = [];
  const discard = async (host) => {
    await new Promise((resolve) => setTimeout(resolve, 5));
    events.push(`ended ${host}`);
  };
  const cluster = { launch: (host) => events.push(`launched ${host}`), async until() {}, discard };
  const settings = { protocols: [{ name: "epidemic" }], files: [], mayRunAhead: true };
  const dispatcher = new Dispatcher(cluster, { placement: new Placement(2, 1), settings, cores: 2 });
  await dispatcher.startUseful(2);
  await dispatcher.admit({ nodes: [], slotsAStep: 0 });
  await dispatcher.admit({ nodes: [0, 1].map((number) => ({ number, kind: "vehicle", leave: 1 })), slotsAStep: 1e6 });
  expect(events).toEqual(["launched 0", "launched 1", "ended 1", "launched 1"]);
});
