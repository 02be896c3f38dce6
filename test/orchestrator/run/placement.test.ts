import { expect, it } from "vitest";
import { Placement } from "../../../orchestrator/run/placement.js";

function deal(placement, count) {
  return Array.from({ length: count }, (_, number) => placement.place({ number, kind: "vehicle", leave: 1 }));
}

const shares = (hosts) => [0, 1].map((host) => hosts.filter((other) => other === host).length);

it("deals nodes in turn to hosts that keep up", () => {
  expect(deal(new Placement(3, 1), 7)).toEqual([0, 1, 2, 0, 1, 2, 0]);
});

it.each([
  [
    [1, 0],
    [40, 60],
  ],
  [
    [0, 1],
    [60, 40],
  ],
  [
    [1, 1],
    [50, 50],
  ],
])("with backlogs of %j, shares 100 nodes as %j", (backlogs, expected) => {
  const placement = new Placement(2, 1);
  for (const [host, backlog] of backlogs.entries()) placement.weigh(host, backlog);
  expect(shares(deal(placement, 100))).toEqual(expected);
});

it("does not make a host that has caught up pay for the turns that it missed", () => {
  const placement = new Placement(2, 1);
  placement.weigh(0, 1);
  deal(placement, 100);
  placement.weigh(0, 0);
  expect(shares(deal(placement, 10))).toEqual([5, 5]);
});

it("gives each node a new host with per-node, whatever the backlogs", () => {
  const placement = new Placement("per-node", 1);
  placement.weigh(0, 1);
  expect(deal(placement, 4)).toEqual([0, 1, 2, 3]);
});

it("gives a host that joins the new nodes until it has its share, and none to one that is given up", () => {
  const placement = new Placement(1, 1);
  deal(placement, 20);
  placement.dealTo(2);
  expect(deal(placement, 14)).toEqual([...Array(10).fill(1), 0, 1, 0, 1]);
  placement.dealTo(1);
  expect(deal(placement, 3)).toEqual([0, 0, 0]);
});
