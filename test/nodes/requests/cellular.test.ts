import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { defineProtocol, extend } from "../../../nodes/api/protocol.js";
import { epidemic } from "../../../nodes/protocols/protocols.js";
import { BLOCK_BYTES, eventsOf, withRequests } from "../../support/requests.js";

const STATION = "infostation-0";
/** The bit rate at which a wire carries this many blocks a second. */
const blocksASecond = (count) => count * 8 * BLOCK_BYTES;
const alone = (...ids) => ({ links: [], nodes: Object.fromEntries(ids.map((id) => [id, {}])), start: 0, end: 100 });
const byCellular = ({ packets }) => packets.filter(({ from }) => from === "server");

it("fetches a whole file at its deadline, in the time that the rate and the delay give", async () => {
  const set = { step: 0.001, cellular: { bitRate: blocksASecond(100), delay: 0.5 } };
  const { a } = await withRequests({ sizes: [200], rows: [[3, "a", "f0", 10]], set, ...alone("a") });
  expect(a.decodedAt).toBeCloseTo(3 + 10 + 2 * 0.5 + 2, 2);
  expect(a.downloads.f0).toMatchObject({ deadline: 10, inTime: false, fromCellular: 1, verified: true, received: 200 });
});

it("fetches nothing without a fallback, or for a request that was met in time", async () => {
  const rows = [
    [0, "a", "f0", 10],
    [0, "b", "f0", 10],
  ];
  const script = { sizes: [20], rows, links: [[STATION, "a", 0, 5]], nodes: { b: {} }, end: 50 };
  const [usual, without] = await Promise.all(
    [true, false].map((fallback) => withRequests({ ...script, set: { cellular: { fallback } } })),
  );
  expect([usual.a, usual.b, without.b].map((node) => byCellular(node).length)).toEqual([0, 20, 0]);
  expect([usual.a, without.b].map(({ downloads }) => downloads.f0.inTime)).toEqual([true, false]);
});

it.each([
  "uniform",
  "lt",
  { name: "uniform", field: 256 },
  { name: "uniform", generation: 16 },
  { name: "uniform", systematic: true },
])("fetches just the rank that it lacks, under %j", async (code) => {
  const set = { cellular: {}, "content.code": code, "radio.loss": 0.2 };
  const { a } = await withRequests({
    sizes: [60],
    rows: [[0, "a", "f0", 10]],
    links: [[STATION, "a", 0, 4]],
    end: 20,
    set,
  });
  const { rank } = eventsOf(a, "link-down")[0];
  expect(rank).toBeGreaterThan(20);
  expect(byCellular(a).map(({ innovative }) => innovative)).toEqual(Array(60 - rank).fill(true));
  expect(a.downloads.f0).toMatchObject({ verified: true, fromCellular: (60 - rank) / 60 });
});

it("completes a file whose decoder only peels", async () => {
  const set = { cellular: {}, "content.code": { name: "lt", decoder: "peeling" } };
  const { a } = await withRequests({
    sizes: [60],
    rows: [[0, "a", "f0", 10]],
    links: [[STATION, "a", 0, 5]],
    end: 20,
    set,
  });
  expect(a.downloads.f0.verified).toBe(true);
  expect(byCellular(a).length).toBeLessThan(45);
});

/** The most by which packets that arrive at these times exceed a rate, over any stretch of time, in packets. */
function excess(times, rate) {
  const sorted = times.toSorted((one, other) => one - other);
  return Math.max(
    0,
    ...sorted.flatMap((from, first) => sorted.slice(first).map((until, count) => count - rate * (until - from))),
  );
}

describe("a wire never carries more than its rate", () => {
  const ids = ["a", "b", "c", "d"];
  const trials = fc.record({
    requests: fc.array(fc.tuple(fc.nat(30), fc.constantFrom(...ids), fc.nat(2)), { minLength: 3, maxLength: 8 }),
    rate: fc.integer({ min: 5, max: 200 }),
    capacity: fc.integer({ min: 5, max: 400 }),
    delay: fc.constantFrom(0, 0.03, 0.7),
    step: fc.constantFrom(0.01, 0.1, 1),
  });
  const rowsOf = (requests) => requests.map(([tenths, id, file]) => [tenths / 10, id, `f${file}`, 0]);
  const sizes = [30, 7, 18];

  it("to a vehicle, nor cellular more than its capacity", async () => {
    const property = fc.asyncProperty(trials, async ({ requests, rate, capacity, delay, step }) => {
      const cellular = { bitRate: blocksASecond(rate), capacity: blocksASecond(capacity), delay };
      const nodes = await withRequests({ sizes, rows: rowsOf(requests), set: { step, cellular }, ...alone(...ids) });
      const times = ids.map((id) => nodes[id].packets.map(({ t }) => t));
      for (const own of times) expect(excess(own, rate)).toBeLessThan(1e-4);
      expect(excess(times.flat(), capacity)).toBeLessThan(1e-4);
      expect(ids.flatMap((id) => Object.values(nodes[id].downloads)).filter(({ verified }) => !verified)).toEqual([]);
    });
    await fc.assert(property, { numRuns: 25 });
  });

  it("to an infostation", async () => {
    const property = fc.asyncProperty(trials, async ({ requests, rate, delay, step }) => {
      const infostations = { backhaul: { bitRate: blocksASecond(rate), delay }, cache: { size: 32 * 1024 } };
      const links = ids.map((id) => [STATION, id, 0, 60]);
      const nodes = await withRequests({ sizes, rows: rowsOf(requests), links, set: { step, infostations } });
      const times = nodes[STATION].packets.map(({ t }) => t);
      expect(times.length).toBeGreaterThanOrEqual(7);
      expect(excess(times, rate)).toBeLessThan(1e-4);
      expect(ids.flatMap((id) => Object.values(nodes[id].downloads)).filter(({ verified }) => !verified)).toEqual([]);
    });
    await fc.assert(property, { numRuns: 25 });
  });
});

it("shares the capacity evenly, and gives what one vehicle leaves to the others", async () => {
  const cellular = { bitRate: blocksASecond(80), capacity: blocksASecond(100), delay: 0 };
  const rows = [
    [0, "a", "f0", 0],
    [0, "b", "f1", 0],
  ];
  const { a, b } = await withRequests({ sizes: [100, 260], rows, set: { step: 0.001, cellular }, ...alone("a", "b") });
  // Each gets 50 blocks a second for two seconds. Then b gets its last 160 at its link's whole rate.
  expect(a.decodedAt).toBeCloseTo(2, 1);
  expect(b.decodedAt).toBeCloseTo(4, 1);
});

it("lets the server push to chosen vehicles, and hear back from them", async () => {
  const acknowledged = [];
  const protocol = extend(epidemic, {
    name: "pushing",
    vehicle: (node) => ({ onDecoded: (file) => node.links.find(({ wired }) => wired).send(file.id) }),
    server: (node) => ({
      onLinkUp: (link) => link.peer.id === "a" && link.push(node.file("f0")),
      onMessage: (file, link) => acknowledged.push([link.peer.id, link.radio, file]),
    }),
  });
  const set = {
    cellular: {},
    "groups.default.wants": "all",
    "groups.default.requests": { rate: 0 },
    content: { files: [{ id: "f0", size: 5120 }] },
  };
  const { a, b } = await withRequests({ protocol, sizes: [], links: [["a", "b", 5, 10]], start: 0, set });
  expect(acknowledged).toEqual([
    ["a", "cellular", "f0"],
    ["b", "cellular", "f0"],
  ]);
  expect([a, b].map(({ downloads }) => downloads.f0.fromCellular)).toEqual([1, 0]);
});

describe("want()", () => {
  const wanting = (hooks = () => ({})) =>
    defineProtocol({
      name: "wanting",
      vehicle(node) {
        node.after(5, () => node.want("f0", { deadline: 2 }));
        return hooks(node);
      },
      infostation: (node) => ({ next: () => (node.time < 1.05 ? node.file("f0").encode() : undefined) }),
    });

  it.each([undefined, "1 MB"])(
    "counts the packets that the vehicle already holds, with a buffer of %s",
    async (buffer) => {
      const set = { cellular: {}, ...(buffer && { "groups.default.buffer": buffer }) };
      const { a } = await withRequests({
        protocol: wanting(),
        sizes: [40],
        links: [[STATION, "a", 0, 2]],
        end: 20,
        set,
      });
      expect(byCellular(a)).toHaveLength(30);
      expect(a.downloads.f0).toMatchObject({ wantedAt: 5, deadline: 2, fromCellular: 0.75, verified: true });
    },
  );

  it("is answered at once by packets that are enough", async () => {
    const heard = [];
    const protocol = wanting((node) => ({
      onFile: () => heard.push("file"),
      onDecoded: ({ id }) => heard.push([id, node.time]),
    }));
    const { a } = await withRequests({ protocol, sizes: [2], links: [[STATION, "a", 0, 2]], end: 20, packetRate: 50 });
    expect(heard).toEqual([["f0", 5]]);
    expect(a.downloads.f0).toMatchObject({ downloadTime: 0, inTime: true, verified: true, repeated: false });
  });

  it.each([
    [(node) => node.want("f0", { deadline: "soon" }), "want() needs a deadline in seconds from now"],
    [(node) => node.want("f0", 30), "want() takes a file, and then an object that may have the key deadline"],
    [(node) => node.fetch("f0"), "fetch() needs a cellular link"],
  ])("names a mistake %#", async (call, message) => {
    const protocol = defineProtocol({ name: "wrong", vehicle: (node) => call(node) ?? {} });
    await expect(withRequests({ protocol, sizes: [2], ...alone("a") })).rejects.toThrow(message);
  });
});
