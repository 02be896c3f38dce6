import { join } from "node:path";
import { crc32 } from "node:zlib";
import { expect, it } from "vitest";
import { describeWith, findTshark } from "../../support/needs.js";
import { emulate, execute, logOf, twohop } from "../../support/twohop.js";

const FIELDS = ["frame.time_epoch", "frame.comment", "wlan.fc.retry", "wlan.da", "_ws.expert"];
const OWN = ["time", "id", "hops", "vector", "payload", "message", "header"];

const PROTOCOL = `export default { name: "p", vehicle(node) {
  const held = [];
  node.after(node.id === "a" ? 0 : 0.4, () => node.every(1, () => node.broadcast("hi")));
  return {
    onPacket: (packet) => packet.hops === 1 && held.push(packet),
    next: (link) => link.sent < 9 ? { packet: held[link.sent % held.length], header: 7 } : null,
  };
}, infostation: (node) => ({ next: (link) => link.sent < 5 ? node.encode() : null }) };`;

async function framesOf({ folder }, id) {
  const fields = [...FIELDS, ...OWN.map((name) => `twohop.${name}`)].flatMap((field) => ["-e", field]);
  const args = ["-X", "lua_script:twohop.lua", "-r", `${id}.pcapng`, "-T", "fields", ...fields];
  const { stdout, code } = await execute("tshark", args, { cwd: join(folder, "pcap") });
  expect(code).toBe(0);
  const names = ["stamp", "route", "retry", "address", "complaint", ...OWN];
  return stdout
    .split("\n")
    .slice(0, -1)
    .map((line) => Object.fromEntries(line.split("\t").map((cell, index) => [names[index], cell])));
}

describeWith("tshark", findTshark(), "a capture", () => {
  it.each(["ideal", "shared", "802.11p"])("of the %s channel holds what the log does", async (channel) => {
    const scenario = {
      road: { length: 300, rampSpeed: 40 },
      traffic: {
        vehicles: [
          { id: "a", velocity: 30 },
          { id: "b", velocity: -30 },
        ],
      },
      radio: { channel, bitRate: channel === "802.11p" ? 6e6 : 2e4, range: 100, loss: 0.2 },
      content: { size: 2000, blockSize: 100 },
      protocol: "./p.mjs",
    };
    const run = await emulate(scenario, ["--log", "packets", "--pcap", "a"], { "p.mjs": PROTOCOL });
    const [frames, log] = await Promise.all([framesOf(run, "a"), logOf(run, "a")]);
    const packets = frames.filter(({ id }) => id !== "");
    const heard = packets.filter(({ route }) => route.endsWith("to a"));
    expect(heard.length).toBeGreaterThan(8);
    expect(
      heard.map(({ time, id, hops, vector, payload, route }) => [
        +time,
        +id,
        +hops,
        vector,
        crc32(Buffer.from(payload, "hex")),
        route,
      ]),
    ).toEqual(
      log
        .filter(({ event }) => event === "packet")
        .map((e) => [e.t, e.id, e.hops, e.vector, e.crc32, `${e.from} to a`]),
    );
    const own = packets.filter(({ route, retry }) => route === "a to b" && /0|False/.test(retry));
    expect(own.map(({ header }) => header)).toEqual(Array(9).fill("07"));
    const beacons = frames.filter(({ message }) => message === "a26869");
    expect(new Set(beacons.map(({ route, address }) => `${route} ${address}`))).toEqual(
      new Set(["a", "b"].map((id) => `${id} to all ff:ff:ff:ff:ff:ff`)),
    );
    expect(beacons.filter(({ route }) => route === "a to all")).toHaveLength(12);
    // The ramp starts at -2.5 s.
    for (const { stamp, time } of frames) expect(stamp - time).toBeCloseTo(3, 8);
    expect(frames.filter(({ complaint }) => /Error|Malformed/.test(complaint))).toEqual([]);
  });
});

it("names a node that the run does not have", async () => {
  const { code, stderr } = await twohop(["run", "--pcap", "car1"]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/--pcap car1: the run has no such node.*car-1/)]);
});
