import { expect, it } from "vitest";
import { packOrder, packReport, unpackOrder, unpackReport } from "../../../src/wire/flat-links.js";

const node = (number) => ({ number, id: `car-${number}`, kind: "vehicle", host: number % 2, protocolId: 0 });

it("carries a schedule's grants, and names each node once", () => {
  const grants = [
    { link: 7, radio: 0, open: -0.1, close: 1 / 3, slotRate: 12.5, ends: [node(1), node(2)] },
    { link: 2 ** 29, radio: 1, open: 4, close: Infinity, slotRate: 50, ends: [node(2), node(3)] },
  ];
  const bytes = packOrder({ type: "schedule", until: 9, grants });
  expect(unpackOrder(bytes)).toEqual({ type: "schedule", until: 9, grants });
  expect(bytes.toString("latin1").match(/car-\d/g)).toEqual(["car-1", "car-2", "car-3"]);
});

it("carries links' reports, and other messages as they are", () => {
  const one = {
    link: 1,
    node: 2,
    offered: 3,
    received: 4,
    lost: 5,
    unsent: 8,
    starved: 6,
    packetBytes: 9,
    messages: 7,
    messageBytes: 2 ** 33,
  };
  for (const report of [
    { type: "results", links: [one, { ...one, link: 8 }] },
    { type: "alive", time: 2 },
  ])
    expect(unpackReport(packReport(report))).toEqual(report);
});

it("carries the medium's frames and outcomes, however many", () => {
  const frames = Array.from({ length: 3000 }, (_, n) => [
    n,
    2 ** 33 + n,
    n % 4,
    7,
    1100,
    n / 3,
    n % 2 === 0,
    n % 3 === 0,
  ]);
  const report = { type: "frames", step: -4, frames: [frames, [], frames.slice(5, 7)] };
  expect(unpackReport(packReport(report))).toEqual(report);
  const quality = { attempts: 1, collisions: 2, faded: 3, peerAttempts: 4, peerCollisions: 5, peerFaded: 6, busy: 0.7 };
  const outcomes = [
    ["sent", 1, 2, 0.3, 4, 5, [6, 7]],
    ["closed", 8, 9, quality],
    ["sent", 1, 3, 0.4, 1, 0, []],
    ["done", 1, 2, 0.5, true],
    ["done", 1, 3, 0.6, false],
  ];
  const order = { type: "outcomes", outcomes: [outcomes, outcomes.slice(1)] };
  expect(unpackOrder(packOrder(order))).toEqual(order);
});
