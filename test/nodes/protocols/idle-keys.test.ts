// A key that does not change the world does not change the results. The soak tries these keys on random scenarios.
import { describe, expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { IDLE_KEYS, outcomeOf } from "../../support/idle-keys.js";
import { emulate } from "../../support/twohop.js";

const PROTOCOLS = ["two-hop", "direct", "epidemic", "cartorrent", "network-coding", "spray-and-wait", "prophet"];
const LINKS = [
  ["infostation", "a", 0, 3],
  ["infostation", "d", 1, 2],
  ["a", "b", 4, 12],
  ["b", "d", 6, 9.5],
  ["b", "c", 8, 20],
  ["c", "a", 21, 30],
  ["d", "a", 22, 23.3],
];
const ONE = { size: 40 * 1024 };
const SEVERAL = [
  ONE,
  { size: 9000, source: "b" },
  { size: 15_000, source: "a", for: "c" },
  { size: 20_000, source: "d", for: "c" },
];

/** Every node's log, without the counts that only a buffer has, and the names that only a list of files has. */
async function logsOf(protocol, set, options) {
  const nodes = await scriptLinks(protocol, LINKS, {
    options,
    blocks: 40,
    set: { "radio.loss": 0.1, ...set },
  });
  const bare = ({ file: _, dropped = 0, expired = 0, crc32: __, sha256: ___, ...entry }) => ({
    ...entry,
    dropped,
    expired,
  });
  return Object.values(nodes).map(({ log }) => log.map(bare));
}

describe.each(PROTOCOLS)("%s", (protocol) => {
  it.each([
    ["a list of one file", { "content.files": [ONE] }],
    ["a TTL that never passes", { "content.files": [ONE], "content.ttl": "10 d" }],
    ["a time before the start", { "content.files": [{ ...ONE, at: -5 }] }],
    ["every infostation as the source", { "content.files": [{ ...ONE, source: "infostation" }] }],
    ["every vehicle as the addressee", { "content.files": [{ ...ONE, for: "default" }] }],
  ])("sends one file in the same way with %s", async (_, set) => {
    expect(await logsOf(protocol, set)).toEqual(await logsOf(protocol, {}));
  });

  it.each([
    ["a TTL that never passes", { "content.ttl": "10 d" }],
    ["a buffer that never fills", { "groups.default.buffer": "400 MiB" }],
    ["a group like the default", { "groups.just-like-the-others": { ids: ["a", "c"] } }],
  ])("sends files and messages in the same way with %s", async (_, set) => {
    const files = { "content.files": SEVERAL };
    expect(await logsOf(protocol, { ...files, ...set })).toEqual(await logsOf(protocol, files));
  });

  it("sends one file in the same way until its TTL passes", async () => {
    const before = (logs) => logs.map((log) => log.filter(({ t }) => t < 10));
    const [passing, lasting] = [
      await logsOf(protocol, { "content.files": [{ ...ONE, ttl: 10 }] }),
      await logsOf(protocol, {}),
    ];
    expect(before(passing)).toEqual(before(lasting));
    expect(passing.flat().filter(({ t, event }) => event === "packet" && t > 10)).toEqual([]);
  });
});

it("lets a vehicle that wants nothing stop its peers at the same moment with and without a buffer", async () => {
  const set = { "content.size": 15_000, "groups.carriers": { ids: ["b", "d"], wants: "none" } };
  const options = { stopWhenDecoded: true };
  const roomy = { ...set, "groups.carriers.buffer": "400 MiB" };
  expect(await logsOf("two-hop", roomy, options)).toEqual(await logsOf("two-hop", set, options));
});

it("shows a protocol the one file even after that has expired", async () => {
  const vehicle = (node) => ({ onLeave: () => node.count("blocks", node.catalogue ? -1 : node.files[0].blocks) });
  const set = { "content.files": [{ size: 3000, ttl: 1 }] };
  expect((await scriptLinks({ name: "mine", vehicle }, LINKS, { set })).a.metrics).toEqual({ blocks: 3 });
});

it("gives a highway the same results with all of these keys together", async () => {
  const scenario = {
    duration: 200,
    road: { length: 2000, rampSpeed: 20 },
    traffic: { rate: 0.15 },
    radio: { range: 100, packetRate: 20 },
    content: { size: "400 KiB" },
  };
  const changed = Object.values(IDLE_KEYS).reduce((keys, add) => add(keys), scenario);
  const [plain, other] = await Promise.all([scenario, changed].map((keys) => emulate(keys, ["--no-payload"])));
  expect(outcomeOf(other)).toEqual(outcomeOf(plain));
});
