// The decisions of the router kit, and whole messages on each channel, in cases that are worked by hand.
import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { defineRouter } from "../../../nodes/api/protocol.js";
import * as builtIns from "../../../nodes/protocols/protocols.js";
import { described, message, route, SIZE } from "../../support/transfers.js";

const BUILT_INS = { ...builtIns };
const routerOf = (decide) => defineRouter({ name: "test", router: decide });
const flooding = routerOf(() => ({}));
const FAR = { nodes: { z: {} } };
const THREE = [1, 2, 3].map((number) => message(`m${number}`, "a", "z", { at: number }));
const times = (transfers) => transfers.map(({ time }) => time);
const withBuffer = (messages, more = {}) => ({ ...FAR, set: { "groups.default.buffer": messages * SIZE, ...more } });

it("sends one message after another at the whole rate, from the step after the summaries", async () => {
  const { started, arrived } = await route(flooding, [["a", "b", 10.05, 12.6]], THREE, FAR);
  expect(described(started)).toEqual(["m1 a>b", "m2 a>b", "m3 a>b"]);
  expect([times(started), times(arrived)]).toEqual([
    [10.1, 11.1, 12.1],
    [11.1, 12.1],
  ]);
});

it("sends what is for the peer first, and the addressee does not pass it on", async () => {
  const links = [
    ["a", "b", 10, 20],
    ["b", "c", 30, 40],
  ];
  const { arrived } = await route(flooding, links, [THREE[0], message("m2", "a", "b", { at: 2 })], FAR);
  expect(described(arrived)).toEqual(["m2 a>b", "m1 a>b", "m1 b>c"]);
});

it("keeps no part of a message whose link has closed", async () => {
  const ends = [];
  const router = routerOf(() => ({ onSent: () => ends.push("sent"), onAborted: () => ends.push("aborted") }));
  const links = [
    ["a", "b", 10.05, 11],
    ["a", "b", 20.05, 22],
  ];
  const { arrived } = await route(router, links, [THREE[0]], FAR);
  expect([ends, times(arrived)]).toEqual([["aborted", "sent"], [21.1]]);
});

it.each([
  ["priority", { priority: ({ file }) => file.createdAt }, ["m3", "m2", "m1"]],
  ["forwards", { forwards: ({ file }) => file.id !== "m2" }, ["m1", "m3"]],
  ["accepts", { accepts: (file) => file.id !== "m1" }, ["m2", "m3"]],
])("lets %s choose what goes", async (_, decisions, expected) => {
  const { arrived } = await route(
    routerOf(() => decisions),
    [["a", "b", 10, 20]],
    THREE,
    FAR,
  );
  expect(arrived.map(({ file }) => file)).toEqual(expected);
});

it.each([
  ["the oldest", {}, {}, ["m2", "m3"]],
  ["the one that victim names", { victim: (messages) => messages.at(-1) }, {}, ["m1", "m3"]],
  ["the one that arrives", {}, { "groups.default.buffer": { size: 2 * SIZE, drop: "newest" } }, ["m1", "m2"]],
])("drops %s from a full buffer", async (_, decisions, set, expected) => {
  const { arrived } = await route(
    routerOf(() => decisions),
    [["a", "b", 10, 20]],
    THREE,
    withBuffer(2, set),
  );
  expect(arrived.map(({ file }) => file)).toEqual(expected);
});

it("offers no message that has expired", async () => {
  const files = [message("short", "a", "z", { ttl: 10 }), message("long", "a", "z", { ttl: 30 })];
  expect(described((await route(flooding, [["a", "b", 10, 20]], files, FAR)).started)).toEqual(["long a>b"]);
});

it("carries a router's data, path and summaries", async () => {
  const seen = [];
  const router = routerOf((node, carrier) => ({
    onCreated(copy) {
      copy.data = { left: 5 };
    },
    dataFor: ({ data }) => ({ left: data.left - 1 }),
    summary: () => carrier.messages.length,
    onSummary: (held, link) => node.id === "c" && seen.push([link.peer.id, held]),
    onReceived: ({ data, path, hops }) => seen.push([data.left, path, hops]),
  }));
  const links = [
    ["a", "b", 10, 20],
    ["b", "c", 30, 40],
  ];
  await route(router, links, [THREE[0]], FAR);
  expect(seen).toEqual([
    [4, ["a", "b"], 1],
    ["b", 1],
    [3, ["a", "b", "c"], 2],
  ]);
});

// Each of a's five pushes out one of b's, none of which a has. b then has just what a has.
it.each([8000, 8e6])("lets two full buffers come to rest at %d b/s", async (bitRate) => {
  const files = ["a", "b"].flatMap((id) => [1, 2, 3, 4, 5].map((at) => message(`${id}${at}`, id, "z", { at })));
  const links = [
    ["a", "b", 10, 100],
    ["a", "c", 110, 200],
  ];
  const { arrived } = await route(flooding, links, files, withBuffer(5, { "radio.bitRate": bitRate }));
  expect(arrived.filter(({ time }) => time < 100)).toHaveLength(5);
});

// Both have x, y and z, in other orders, and a's newest then pushes out what b got first.
it("lets the sender go on while its peer drops what it has, however fast the link is", async () => {
  const files = [1, 2, 3, 4, 5, 6].map((at) => message(`m${at}`, at % 2 ? "a" : "b", "z", { at }));
  const links = [
    ["a", "b", 10, 20],
    ["a", "b", 40, 400],
  ];
  const late = ["a", "b"].map((id) => message(`late-${id}`, id, "z", { at: 30 }));
  const { arrived } = await route(flooding, links, [...files, ...late], withBuffer(6, { "radio.bitRate": 1e5 }));
  const second = arrived.filter(({ time }) => time > 40);
  expect(second.length).toBeLessThanOrEqual(7);
  expect(new Set(second.map(({ from }) => from)).size).toBe(1);
});

it("sends one message a step with roundToStep, up to the step in which the link closes", async () => {
  const set = { "radio.roundToStep": true, "radio.bitRate": 8e6 };
  const [short, shorter] = await Promise.all(
    [10.35, 10.25].map((close) => route(flooding, [["a", "b", 10.05, close]], THREE, { ...FAR, set })),
  );
  expect([times(short.arrived), times(shorter.arrived)]).toEqual([
    [10.2, 10.3, 10.35],
    [10.2, 10.25],
  ]);
});

it("takes airtime for summaries unless control is free", async () => {
  const on = (control) =>
    route(flooding, [["a", "b", 10.05, 20]], [THREE[0]], { ...FAR, set: { "radio.control": control } });
  const [free, paid] = await Promise.all(["free", "airtime"].map(on));
  expect(times(free.arrived)).toEqual([11.1]);
  expect(paid.arrived[0].time).toBeGreaterThan(11.12);
});

it.each([
  ["ideal", 8000, 0],
  ["ideal", 8000, 0.5],
  ["shared", 3e6, 0],
  ["802.11p", 3e6, 0.2],
  ["exclusive", 8000, 0.5],
])("delivers a whole message over two hops on the channel %s at %d b/s, with a loss of %d", async (...radio) => {
  const [channel, bitRate, loss] = radio;
  const set = { "radio.channel": channel, "radio.bitRate": bitRate, "radio.loss": loss, "radio.control": "airtime" };
  const links = [
    ["a", "b", 1, 60],
    ["b", "c", 70, 130],
  ];
  const { arrived, nodes } = await route(flooding, links, [message("m", "a", "c", { size: 5000 })], { set });
  expect(described(arrived)).toEqual(["m a>b", "m b>c"]);
  expect(nodes.c.downloads.m).toMatchObject({ decodedAt: arrived[1].time, hops: 2, verified: true });
  expect(arrived[0].time - 1).toBeGreaterThan((5000 * 8) / bitRate);
});

it.each(Object.keys(builtIns))("brings a message to any infostation under %s", async (name) => {
  const files = [message("m", "a", { any: "infostations" }, { size: 3000 })];
  const set = { "content.files": files, "radio.bitRate": 1e5 };
  const nodes = await scriptLinks(BUILT_INS[name], [["a", "infostation-1", 5, 15]], {
    start: 0,
    nodes: { "infostation-2": {} },
    set,
  });
  const decodings = (id) => nodes[id]?.log.filter(({ event }) => event === "decoded").length ?? 0;
  expect([decodings("infostation-1"), decodings("infostation-2")]).toEqual([1, 0]);
});

it.each([
  [{ fowards: () => true }, "a router has no decision fowards"],
  [{ priority: () => "high" }, "priority() must return a number, but returned high"],
  [{ victim: () => ({}) }, "victim() must return one of the messages"],
])("names the mistake in the router %o", async (decisions, cause) => {
  const running = route(
    routerOf(() => decisions),
    [["a", "b", 10, 20]],
    THREE,
    withBuffer(2),
  );
  await expect(running).rejects.toThrow(cause);
});
