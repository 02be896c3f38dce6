import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { describeWith, findPython } from "../../support/needs.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, ROOT, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const python = findPython();
const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8");
const BRIEF = {
  ...SMALL,
  duration: 20,
  road: { ...SMALL.road, length: 700, infostations: [0, 700] },
  traffic: { ...SMALL.traffic, rate: 0.2 },
};

/** Uses all of the API, and logs all that it sees. */
const EVERYTHING = {
  "p.ts": `const make = (node) => {
    const held = [];
    const state = (name, more) =>
      node.log(name, [node.position.x, node.velocity.y, node.rank, node.decoded, node.links.map((l) => [l.peer.id, l.sent, l.received]), more]);
    const beat = node.every(0.73, () => { state("beat", 0); node.broadcast({ n: held.length }); });
    node.after(20, () => beat.cancel());
    return {
      onLinkUp(link) { state("up", link.peer.kind); link.send([1.5, "hi"]); },
      onMessage(message, link, { arrivedAt }) { node.after(0, () => state("told", [message, arrivedAt])); node.observe("sent", link.sent); },
      onPacket(p) { held.push(p); state("got", [p.id, p.hops, p.arrivedAt, p.innovative, p.block ?? -1, p.origin, p.createdAt, p.header ?? -1]); },
      next(link) {
        const turn = link.sent % 4;
        const packet = node.decoded ? (turn ? node.encode() : node.block(1)) : turn ? node.recode(held) : held.at(-1);
        if (turn === 3) link.send("after");
        return packet && (turn === 2 ? { broadcast: packet, header: packet.id } : turn === 1 ? { packet, header: "h" } : packet);
      },
      onLost: (p, link) => (state("lost", [p.id, link.peer.id]), node.count("lost")),
      onLinkDown: (link) => state("down", link.sent),
      onDecoded: () => node.count("decoded", 2),
      onLeave: () => state("left", 0),
    };
  };
  export default { name: "all", vehicle: make, infostation: make };`,
  "p.py": `import twohop
class Both:
    def __init__(self, node):
        self.node, self.held = node, []
        node.after(20, node.every(0.73, self.beat).cancel)
    def state(self, name, more):
        n = self.node
        n.log(name, [n.position.x, n.velocity.y, n.rank, n.decoded, [[l.peer.id, l.sent, l.received] for l in n.links], more])
    def beat(self):
        self.state("beat", 0)
        self.node.broadcast({"n": len(self.held)})
    def on_link_up(self, link):
        self.state("up", link.peer.kind)
        link.send([1.5, "hi"])
    def on_message(self, message, link, arrival):
        self.node.after(0, lambda: self.state("told", [message, arrival.arrived_at]))
        self.node.observe("sent", link.sent)
    def on_packet(self, p, link):
        self.held.append(p)
        some = lambda value: -1 if value is None else value
        self.state("got", [p.id, p.hops, p.arrived_at, p.innovative, some(p.block), p.origin, p.created_at, some(p.header)])
    def next(self, link):
        node, turn = self.node, link.sent % 4
        if node.decoded: packet = node.encode() if turn else node.block(1)
        else: packet = node.recode(self.held) if turn else (self.held or [None])[-1]
        if turn == 3: link.send("after")
        return packet and ({"broadcast": packet, "header": packet.id} if turn == 2 else {"packet": packet, "header": "h"} if turn == 1 else packet)
    def on_lost(self, p, link):
        self.state("lost", [p.id, link.peer.id])
        self.node.count("lost")
    def on_link_down(self, link): self.state("down", link.sent)
    def on_decoded(self): self.node.count("decoded", 2)
    def on_leave(self): self.state("left", 0)
twohop.run("all", Both, Both)`,
};

/** The same for files, generations and the buffer. */
const FILES = {
  "p.ts": `export default { name: "files", vehicle(node) {
    const { buffer } = node;
    const state = (name, more) => node.log(name, [node.group, buffer.used, buffer.packets.map((p) => p.id), more]);
    return {
      onFile: (f) => state("file", [f.id, f.number, f.isOwn, f.wanted, f.isMessage, f.for, node.files.length]),
      onPacket(p, link) {
        const file = node.file(p.file);
        state("got", [p.file, p.generation, p.blocks, file.rank, file.generations[p.generation].decoded, link.foreign]);
        if (file.wanted && p.id % 7 === 0) buffer.drop(p);
      },
      victim: (arriving) => [arriving, buffer.packets.at(-1), undefined][arriving.id % 3],
      onDrop: (p, cause) => state(cause, [p.id, p.dropped]),
      onDecoded: (file) => state("decoded", file.id),
      next(link) {
        const [own, last] = [node.files.find((f) => f.isOwn), buffer.packets.at(-1)];
        if (own && link.sent % 2) return link.sent % 3 ? own.generations[1].encode() : own.block(2);
        return last && node.combine(buffer.packets.filter((p) => p.file === last.file && p.generation === last.generation));
      },
    };
  } };`,
  "p.py": `import twohop
class Vehicle:
    def __init__(self, node): self.node, self.buffer = node, node.buffer
    def state(self, name, more): self.node.log(name, [self.node.group, self.buffer.used, [p.id for p in self.buffer.packets], more])
    def on_file(self, f): self.state("file", [f.id, f.number, f.is_own, f.wanted, f.is_message, f.for_, len(self.node.files)])
    def on_packet(self, p, link):
        file = self.node.file(p.file)
        self.state("got", [p.file, p.generation, p.blocks, file.rank, file.generations[p.generation].decoded, link.foreign])
        if file.wanted and p.id % 7 == 0: self.buffer.drop(p)
    def victim(self, arriving): return [arriving, self.buffer.packets[-1], None][arriving.id % 3]
    def on_drop(self, p, cause): self.state(cause, [p.id, p.dropped])
    def on_decoded(self, file): self.state("decoded", file.id)
    def next(self, link):
        own, held = [f for f in self.node.files if f.is_own], self.buffer.packets
        if own and link.sent % 2: return own[0].generations[1].encode() if link.sent % 3 else own[0].block(2)
        return self.node.combine(p for p in held if (p.file, p.generation) == (held[-1].file, held[-1].generation))
twohop.run("files", Vehicle, blocks=True)`,
};

async function inBothLanguages(scenario, files) {
  const on = (protocol, processes) =>
    emulate({ ...scenario, protocol }, ["--log", "packets", "--processes", processes], files);
  const [script, program] = await Promise.all([on("./p.ts", "1"), on({ command: [python, "p.py"] }, "2")]);
  expect(resultsOf(program)).toEqual(resultsOf(script));
  return script.summary;
}

describeWith("python3-zmq and python3-msgpack", python, "a protocol in Python", () => {
  const env = python?.includes("/") ? { PATH: `${dirname(python)}:${process.env.PATH}` } : {};

  it.each(["ideal", "shared"])("gives the bytes of its twin in TypeScript on the %s channel", async (channel) => {
    const radio = { range: 100, packetRate: channel === "ideal" ? 10 : 30, channel, loss: 0.1 };
    const { metrics } = await inBothLanguages({ ...BRIEF, radio, content: { size: 3000, blockSize: 50 } }, EVERYTHING);
    expect(metrics.decoded.total).toBeGreaterThan(0);
  });

  it("does so with files, generations and a buffer", async () => {
    const files = [
      { id: "a", size: 500 },
      { id: "b", size: 900, ttl: 25 },
      { id: "c", size: 400, source: "car-1", for: "default", at: 3 },
    ];
    const content = { files, blockSize: 50, code: { field: 256, generation: 4, systematic: true } };
    const groups = { bus: { share: 0.3, protocol: "epidemic" }, default: { buffer: 600, wants: ["a"] } };
    const { downloads } = await inBothLanguages({ ...BRIEF, groups, content }, FILES);
    expect(Math.min(downloads.verified, downloads.dropped, downloads.expired)).toBeGreaterThan(0);
  });

  it("keeps a packet dropped when another with its id comes, and lets a second copy stand for the first", async () => {
    // a gets one packet, and sends it to b three times. b drops the first, and later the second, which it had kept.
    const scenario = {
      traffic: { trace: "c.csv" },
      road: { infostations: ["S"] },
      content: { size: "10 KiB" },
      groups: { default: { buffer: "100 KiB" } },
    };
    const { metrics } = await inBothLanguages(scenario, {
      "c.csv": "a,b,start,end\nS,a,0,0.025\na,b,1,2\na,b,3,4\na,b,5,6\nS,a,7,7.001\n",
      "p.ts": `export default { name: "p", vehicle(node) {
        const got = [];
        const live = () => got.filter((p) => !p.dropped).length;
        return {
          onPacket(p) { got.push(p); if (node.id === "b" && got.length === 1) node.buffer.drop(p); },
          next: (link) => (node.id === "a" ? got[link.sent] : undefined),
          onLinkUp: (link) => node.log("up", [link.peerGroup ?? "none", link.lossy, node.addressedGroups]),
          onLeave() {
            if (node.id === "a") return;
            node.count("live", live());
            node.buffer.free(got[1]);
            node.count("left", live());
          },
        };
      } };`,
      "p.py": `import twohop
class V:
    def __init__(s, node): s.node, s.got = node, []
    def live(s): return sum(not p.dropped for p in s.got)
    def on_packet(s, p, link):
        s.got.append(p)
        if s.node.id == "b" and len(s.got) == 1: s.node.buffer.drop(p)
    def next(s, link): return s.got[link.sent] if s.node.id == "a" and link.sent < len(s.got) else None
    def on_link_up(s, link): s.node.log("up", [link.peer_group or "none", link.lossy, s.node.addressed_groups])
    def on_leave(s):
        if s.node.id == "a": return
        assert s.node.random_stream("x")() == s.node.random_stream("x")() != s.node.random_stream("y")()
        s.node.count("live", s.live())
        s.node.buffer.free(s.got[1])
        s.node.count("left", s.live())
twohop.run("p", V)
`,
    });
    expect([metrics.live.total, metrics.left.total]).toEqual([2, 0]);
  });

  it("does so on 802.11p, with the packets that were lost", async () => {
    const radio = { channel: "802.11p", bitRate: 3e6, range: 10, power: -18, propagation: { nakagami: 1 } };
    const road = { length: 60, rampSpeed: 40 };
    const content = { size: 6000, blockSize: 1500 };
    const { metrics } = await inBothLanguages(
      { duration: 3, road, traffic: { rate: 0.5 }, radio, content },
      EVERYTHING,
    );
    expect(metrics.lost.total + metrics.lost.infostations.total).toBeGreaterThan(0);
  });

  it("does so for the example in the manner of CodeOn", async () => {
    expect(example("codeon.ts").split("\n").length).toBeLessThan(60);
    const dense = { ...BRIEF, traffic: { ...BRIEF.traffic, rate: 0.3 }, content: { size: 20000, blockSize: 50 } };
    const { metrics } = await inBothLanguages(dense, { "p.ts": example("codeon.ts"), "p.py": example("codeon.py") });
    expect(metrics.suppressed.total).toBeGreaterThan(0);
  });

  it("has that example send nothing once its packets have expired", async () => {
    const content = { files: [{ size: 20000, ttl: 14 }], blockSize: 50 };
    const dense = { ...BRIEF, traffic: { ...BRIEF.traffic, rate: 0.3 }, content };
    const { downloads } = await inBothLanguages(dense, { "p.ts": example("codeon.ts"), "p.py": example("codeon.py") });
    expect(downloads.expired).toBeGreaterThan(0);
  });

  it("starts from twohop new, and runs by its file's name", async () => {
    const cwd = scratch();
    const { stdout } = await succeed(["new", "protocol", "mine.py"], { cwd });
    expect(stdout).toContain("run --protocol mine.py");
    const run = await succeed(
      [
        "run",
        "three-cars",
        "--protocol",
        "mine.py",
        "--set",
        "radio.packetRate=2",
        "--set",
        "content.size=700",
        "--set",
        "step=2",
      ],
      { cwd, env },
    );
    expect(run.stdout).toMatch(/^mine on 6 km/);
  });

  it.each([
    [
      "def next(self, link): self.deeper()\n    def deeper(self): 1 / 0",
      /failed at a, at 80.04 s: .*p.py:5: ZeroDivisionError.*\n +at deeper .*:5\)\n +at next .*:4\)/,
    ],
    ["def onPacket(self, packet, link): pass", "no hook is called onPacket. The hooks are on_link_up"],
    ["def next(self, link): return 5", "next() must return a packet"],
    ["def on_link_up(self, link): self.node.every(0, print)", "failed at a, at -40 s: every() needs a finite number"],
  ])("names the fault in: %s", async (hook, message) => {
    const source = `import twohop\nclass V:\n    def __init__(self, node): self.node = node\n    ${hook}\ntwohop.run("p", V)`;
    const { code, stderr } = await twohop(["run", "three-cars", "--protocol", "p.py"], {
      cwd: scratch({ "p.py": source }),
      env,
    });
    expect(code).toBe(1);
    expect(stderr).toMatch(message);
  });
});
