// No built-in favours a file for its place in the list.
import { describe, expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { emulate } from "../../support/twohop.js";

const PROTOCOLS = ["two-hop", "direct", "epidemic", "cartorrent", "network-coding", "spray-and-wait", "prophet"];
const PAIRS = Array.from({ length: 30 }, (_, index) => index);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** For each of 30 separate links, the packets that came of each file. A link has room for about 12 packets. */
async function packetsByFile(protocol, channel, sender, files, set = {}) {
  const [bitRate, seconds] = channel === "802.11p" ? [3e6, 0.11] : [1e6, sender === "infostation" ? 0.22 : 0.42];
  const links = PAIRS.map((pair) => [`${sender}${pair}`, `receiver${pair}`, 0, seconds]);
  const radio = { "radio.channel": channel, "radio.bitRate": bitRate };
  const nodes = await scriptLinks(protocol, links, {
    set: { step: 0.005, ...radio, "content.files": files, "content.blockSize": 2000, ...set },
  });
  return PAIRS.map((pair) =>
    files.map((_, index) => nodes[`receiver${pair}`].packets.filter(({ file }) => file === `file-${index + 1}`).length),
  );
}

/**
 * Each link's lead is as likely to have either sign if the order does not matter. By Hoeffding's inequality this score
 * then exceeds 4 with a chance of under 1 in 1,000. If every link favours one side, it is near the root of 30, or 5.5.
 */
const scoreOf = (leads) => Math.abs(sum(leads)) / Math.hypot(...leads);

describe.each(["ideal", "shared", "802.11p"])("on %s", (channel) => {
  const cases = PROTOCOLS.flatMap((protocol) => [
    [protocol, "an infostation's files", "infostation", {}],
    [protocol, "files that come while the link is open", "infostation", { at: 0.01 }],
    [protocol, "a vehicle's files", "source", { source: "source*" }],
    [protocol, "a vehicle's messages", "source", { source: "source*", for: "receiver*" }],
  ]);

  it.each(cases)("%s treats both halves of the list alike: %s", async (protocol, _, sender, keys) => {
    const counts = await packetsByFile(protocol, channel, sender, Array(60).fill({ size: 4000, ...keys }));
    expect(scoreOf(counts.map((row) => sum(row.slice(0, 30)) - sum(row.slice(30))))).toBeLessThan(4);
  });
});

it.each(["two-hop", "epidemic", "network-coding"])(
  "%s stocks a peer with any of a vehicle's own files",
  async (name) => {
    const files = Array(60).fill({ size: 4000, source: "source*" });
    const counts = await packetsByFile(name, "ideal", "source", files, { "groups.default.wants": "none" });
    expect(scoreOf(counts.map((row) => sum(row.slice(0, 30)) - sum(row.slice(30))))).toBeLessThan(4);
  },
);

it("does not hold back the files that follow a large one in the list", async () => {
  // Going round the list, a small file just after a large one would be served a third as often as one just before.
  const files = Array.from({ length: 40 }, (_, index) => ({ size: index % 4 === 0 ? 100_000 : 2000 }));
  const runs = [1, 2, 3, 4, 5].map((seed) => packetsByFile("direct", "ideal", "infostation", files, { seed }));
  const counts = (await Promise.all(runs)).flat();
  const at = (row, place) => row.filter((packets, index) => index % 4 === place && packets > 0).length;
  expect(scoreOf(counts.map((row) => at(row, 3) - at(row, 1)))).toBeLessThan(4);
});

it("lets every vehicle finish 40 files on a road whose ramp gives each a quarter of them", async () => {
  const run = await emulate(
    {
      duration: 200,
      road: { length: 2000, rampSpeed: 20 },
      traffic: { rate: 0.2 },
      radio: { range: 100, packetRate: 20 },
      content: { files: { count: 40, size: "10 KiB", zipf: 0 } },
    },
    ["--no-payload"],
  );
  // The ramp's 100 slots give 8 turns of 12, so each file is on a fifth of the ramps. A vehicle meets about 30 others.
  expect(run.summary.vehicles).toMatchObject({ measured: 39, decoded: 39 });
  const onRamp = run.downloads().filter(({ downloadTime }) => downloadTime !== null && downloadTime <= 5);
  const early = onRamp.filter(({ file }) => Number(file.slice("file-".length)) <= 20).length;
  // Each of 79 vehicles adds at most 8 to either half.
  expect(Math.abs(2 * early - onRamp.length)).toBeLessThan(4 * 8 * Math.sqrt(run.vehicles().length));
});
