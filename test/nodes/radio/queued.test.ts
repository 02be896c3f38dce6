// Agents on the 802.11p channel. At 6 Mb/s a frame of n bytes takes 40 + 8 * ceil((310 + 8n) / 48) µs, after a DIFS of 58.
import { describe, expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, json, logOf, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const set = { "radio.channel": "802.11p" };
const logged = ({ log }) => log.filter(({ event }) => event === "log").map(({ t, details }) => [t, details]);
const linkTo = ({ log }, id) => log.find(({ event, peer }) => event === "link-down" && peer === id);
const protocolOf = (infostation, vehicle = () => ({})) => ({ name: "test", infostation, vehicle });
const FAR = { set: { ...set, "radio.propagation": "log-distance" }, nodes: { a: { position: { x: 600, y: 0 } } } };

describe("over scripted links", () => {
  const LINK = [["infostation", "a", 1, 2]];

  it("a packet of 1,049 bytes arrives after a backoff and 1,496 µs, and its header of 100 takes 128 more", async () => {
    const once = (header) =>
      protocolOf((node) => ({ next: (link) => (link.sent === 0 ? { packet: node.encode(), header } : null) }));
    const arrival = async (header) => (await scriptLinks(once(header), LINK, { set })).a.packets.map(({ t }) => t);
    const [[bare], [longer]] = [await arrival(), await arrival(new Uint8Array(97))];
    const backoffs = Array.from({ length: 16 }, (_, slots) => 13 * slots);
    expect(backoffs).toContain(Math.round(1e6 * (bare - 1.001554)));
    expect(longer - bare).toBeCloseTo(128e-6, 9);
  });

  it("a beacon goes at its timer's moment, and reaches those linked throughout its 496 µs", async () => {
    const protocol = protocolOf(
      (node) => {
        node.after(0.25, () => node.broadcast(new Uint8Array(285)));
        return { next() {} };
      },
      (node) => ({ onMessage: () => node.log("heard", 1) }),
    );
    const links = [
      ...LINK,
      ["infostation", "b", 1.250059, 2],
      ["infostation", "c", 1, 1.250553],
      ["infostation", "d", 1.250058, 1.250554],
    ];
    const nodes = await scriptLinks(protocol, links, { set });
    expect(["a", "b", "c", "d"].map((id) => logged(nodes[id]).length)).toEqual([1, 0, 0, 1]);
  });

  it("onMessage is told when a message arrived, within the step", async () => {
    const protocol = protocolOf(
      (node) => {
        node.after(0.25, () => node.broadcast(new Uint8Array(285)));
        return { next() {} };
      },
      (node) => ({ onMessage: (_message, _link, { arrivedAt }) => node.log("heard", arrivedAt) }),
    );
    expect(logged((await scriptLinks(protocol, LINK, { set })).a)).toEqual([[1.3, expect.closeTo(1.250554, 9)]]);
  });

  it("lets nodes that answer one step's news back off, and not collide each time", async () => {
    const protocol = protocolOf(
      (node) => {
        node.every(0.1, () => node.broadcast("ask"));
        return { next() {}, onMessage: () => node.count("answers") };
      },
      (node) => ({ onMessage: (message) => message === "ask" && node.broadcast("answer") }),
    );
    const links = [
      ["infostation", "a", 0.05, 40],
      ["infostation", "b", 0.05, 40],
      ["a", "b", 0.05, 40],
    ];
    const { answers } = (await scriptLinks(protocol, links, { set })).infostation.metrics;
    // Of 399 pairs, one in 16 draws the same slot.
    expect(Math.abs(answers / 2 - (399 * 15) / 16)).toBeLessThan(3.3 * Math.sqrt((399 * 15) / 256));
  });

  it.each([0.001, 0.1, 0.5])(
    "a lone sender fills the channel from its link's first step, at a step of %d s",
    async (step) => {
      const { a } = await scriptLinks("direct", LINK, { set: { ...set, step }, blocks: 8 });
      // 1,037 bytes take 1,480 µs. Each also needs DIFS, 7.5 slots on average, SIFS and an acknowledgement.
      expect(Math.abs(a.packets.length - 1e6 / (58 + 97.5 + 1480 + 32 + 64))).toBeLessThan(3);
    },
  );

  it("tells the sender of each packet that ran out of attempts or was still queued, before the link is down", async () => {
    const infostation = (node) => {
      const waiting = new Set();
      return {
        next: () => [...waiting.add(node.encode())].at(-1),
        onLost: (packet) => node.count("lost", Number(waiting.delete(packet))),
        onLinkDown: () => node.count("untold", waiting.size),
      };
    };
    const nodes = await scriptLinks(protocolOf(infostation), LINK, FAR);
    const { sent, lost, unsent, attempts, faded } = linkTo(nodes.infostation, "a");
    expect([nodes.infostation.metrics, lost, faded]).toEqual([{ lost: sent + unsent, untold: 0 }, sent, attempts]);
    // Each packet that was on the air had its 7 attempts, but for the last.
    expect(sent).toBe(Math.ceil(attempts / 7));
    expect(linkTo(nodes.a, "infostation")).toMatchObject({ received: 0, attempts: 0, peerFaded: attempts });
    expect(attempts).toBeGreaterThan(200);
  });

  it("carries messages in order through deep fading, the long ones in fragments, and behind a packet chosen with them", async () => {
    const protocol = protocolOf(
      (node) => ({
        onLinkUp: (link) => [1, 9000, 2].map((length) => link.send(new Uint8Array(length))),
        next(link) {
          if (link.sent > 0) return null;
          link.send([1, 2, 3]);
          return node.encode();
        },
      }),
      (node) => ({ onMessage: ({ length }) => node.log("heard", length), onPacket: () => node.log("heard", "packet") }),
    );
    const heard = async (script) => logged((await scriptLinks(protocol, LINK, script)).a).map(([, what]) => what);
    expect(await heard({ set })).toEqual([1, 9000, 2, "packet", 3]);
    const fading = { ...FAR, set: { ...FAR.set, "radio.propagation.nakagami": 0.5 } };
    expect((await heard(fading)).filter((what) => what !== "packet")).toEqual([1, 9000, 2, 3]);
  });

  it.each(["shared", "802.11p"])("lets a node broadcast as it comes into being, on %s", async (channel) => {
    const protocol = protocolOf(
      (node) => {
        node.broadcast(1);
        return { next() {} };
      },
      (node) => ({ onMessage: () => node.count("heard") }),
    );
    expect((await scriptLinks(protocol, LINK, { set: { "radio.channel": channel } })).a.metrics).toEqual({ heard: 1 });
  });

  it.each([
    [(node) => ({ onLinkUp: () => node.broadcast(new Uint8Array(2282)) }), "the broadcast takes 2297 bytes"],
    [(node) => ({ next: () => ({ packet: node.encode(), header: new Uint8Array(1245) }) }), "header takes 2297 bytes"],
  ])("refuses a frame that is too long", async (infostation, message) => {
    await expect(scriptLinks(protocolOf(infostation), LINK, { set })).rejects.toThrow(message);
  });
});

describe("through the command", () => {
  const radio = { channel: "802.11p", bitRate: "3 Mb/s", range: 100, loss: 0.05 };
  const ROAD = {
    duration: 5,
    road: { length: 200, rampSpeed: 50 },
    traffic: { ...SMALL.traffic, rate: 0.5 },
    radio: { ...radio, power: "5 dBm", propagation: { nakagami: 1.5 } },
    content: { size: "60 kB", blockSize: 2000 },
    protocol: "epidemic",
  };

  it("gives the same bytes on any processes, and shows why links were poor", async () => {
    const [run, other] = await Promise.all(
      [["1"], ["per-node", "--transport", "tcp"]].map((more) =>
        emulate(ROAD, ["--pcap", "car-1", "--processes", ...more]),
      ),
    );
    expect(resultsOf(other)).toEqual(resultsOf(run));
    const { channel, vehicles } = run.summary;
    const ids = ["infostation-0", "infostation-1", ...run.vehicles().map(({ id }) => id)];
    const links = (await Promise.all(ids.map((id) => logOf(run, id))))
      .flat()
      .filter(({ event }) => event === "link-down");
    const total = (rows, key) => rows.reduce((sum, row) => sum + row[key], 0);
    for (const key of ["attempts", "collisions", "faded"]) {
      expect(channel[key]).toBeGreaterThan(100);
      expect([total(links, key), total(channel.byDistance, key)]).toEqual([channel[key], channel[key]]);
    }
    expect(vehicles.verified).toBe(vehicles.measured);
    expect((await succeed(["inspect", run.folder, "car-1"])).stdout).toMatch(/attempts +collided +too weak +busy/);
  });

  it("makes a hidden pair of a trace of contacts, and sweeps it beside another channel", async () => {
    const cwd = scratch({
      "c.csv": "a,b,start,end\nx,b,0,4\ny,b,0,4\n",
      "s.json": {
        traffic: { trace: "c.csv" },
        road: { infostations: ["x", "y"] },
        radio: { bitRate: "6 Mb/s" },
        content: { size: 1087, blockSize: 1087 },
      },
    });
    const { points } = await json(["sweep", "s.json", "--vary", "radio.channel=ideal,802.11p", "--replications", "4"], {
      cwd,
    });
    expect(points.map((point) => point["channel.faded"].mean)).toEqual([null, 0]);
    // ns-3 delivers 177 a second to the station between a hidden pair.
    const { low, high } = points[1].throughput;
    expect([low < 177, high > 177, high - low < 60]).toEqual([true, true, true]);
    const refused = await twohop(["run", "s.json", "--set", "radio={channel: 802.11p, propagation: log-distance}"], {
      cwd,
    });
    expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining("a file of contacts has no distances")]);
  });

  it("agrees with ns-3 on a few layouts", async () => {
    const { claims } = await json(["validate", "--only", "radio", "--quick"]);
    expect(claims.filter(({ holds }) => holds)).toHaveLength(8);
  });
});
