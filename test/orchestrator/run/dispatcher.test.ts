import { expect, it } from "vitest";
import { Dispatcher } from "../../../orchestrator/run/dispatcher.js";
import { Placement } from "../../../orchestrator/run/placement.js";

it("gives fewer new vehicles to the host that reports a backlog", async () => {
  const placement = new Placement(2, 1);
  const dispatcher = new Dispatcher({ launch() {}, async until() {} }, { placement });
  await dispatcher.startHosts([0, 1]);
  dispatcher.hear(1, { type: "reached", step: 0, load: { backlog: 1 } });
  const nodes = Array.from({ length: 100 }, (_, number) => ({ number, kind: "vehicle", leave: 1 }));
  await dispatcher.admit({ nodes });
  // A full backlog makes each turn half as long again, so the shares are as 3 to 2.
  expect(nodes.filter(({ number }) => placement.hostOf(number) === 1)).toHaveLength(40);
});
