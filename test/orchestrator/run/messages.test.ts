// Studies of messages, from the command line: generators, radios, results, inspect, sweeps and Python.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { run } from "../../../index.js";
import { describeWith, findPython } from "../../support/needs.js";
import { message, SIZE } from "../../support/transfers.js";
import { emulate, json, ROOT, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const RADIO = { channel: "exclusive", control: "free", bitRate: 8000 };
const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8");

describe("a run that is worked by hand", () => {
  // Each transfer takes a second, and starts with the step after its link has opened.
  const contacts = "a,b,start,end\na,b,10.05,12.5\nb,c,20.05,21.5\nc,d,30.05,31\n";
  const files = [
    message("arrives", "a", "c", { at: 1 }),
    message("stuck", "a", "d", { at: 2, ttl: 25 }),
    message("late", "a", "b", { at: 15 }),
  ];
  let worked;
  beforeAll(async () => {
    const scenario = { traffic: { trace: "c.csv" }, radio: RADIO, content: { files }, protocol: "epidemic" };
    // The other contacts keep the nodes there for long enough. That of a and e cuts a second transfer short.
    const early = `${contacts}a,d,0,0.5\na,e,31.05,32\nb,d,28.05,28.09\n`;
    worked = await emulate(scenario, [], { "c.csv": early });
  });

  it("counts as The ONE does", () => {
    expect(worked.summary.messages).toMatchObject({
      created: 3,
      delivered: 1,
      verified: 1,
      deliveryRatio: 1 / 3,
      latency: { mean: 20.1 },
      hops: 2,
      relayed: 3,
      aborted: 2,
      dropped: 2,
      expired: 2,
      overheadRatio: 2,
    });
    const [first, second] = worked.messages();
    expect(first).toMatchObject({ id: "arrives", source: "a", for: "c", size: SIZE, deliveredAt: 21.1, path: "a b c" });
    expect(second).toMatchObject({ id: "stuck", createdAt: 2, deliveredAt: null, latency: null, path: "" });
  });

  it("says where the copies of a message ended, and why it was not delivered", async () => {
    const { copies, whyNot } = await json(["inspect", worked.folder, "--message", "stuck"]);
    expect(copies.map(({ node, receivedAt, endedAt, ending }) => [node, receivedAt, endedAt, ending])).toEqual([
      ["a", 2, 27, "expired"],
      ["b", 12.1, 27, "expired"],
    ]);
    expect(whyNot.slice(0, 2)).toEqual(["Its time to live ran out at 27 s.", "No node met d while it had a copy."]);
    const { code, stderr } = await twohop(["inspect", worked.folder, "--message", "stuk"]);
    expect([code, stderr]).toEqual([2, expect.stringContaining('Did you mean "stuck"?')]);
    const asNode = await twohop(["inspect", worked.folder, "stuck"]);
    expect([asNode.code, asNode.stderr]).toEqual([2, expect.stringContaining("so write --message stuck")]);
  });
});

const FIELD = {
  duration: 600,
  map: { size: [200, 200] },
  groups: {
    fast: { count: 4, buffer: 5000, movement: { model: "random-waypoint", speed: [5, 10] } },
    slow: { count: 4, buffer: 8000, movement: { model: "random-waypoint", speed: [1, 2] } },
  },
  radio: { ...RADIO, range: 30 },
  content: { ttl: 200, messages: { every: [5, 15], size: [500, 2000] } },
  protocol: "epidemic",
};
const withMessages = (messages, more = {}) => ({ ...FIELD, content: { messages }, protocol: "direct", ...more });

it("generates messages as each generator says, and the same ones under every protocol", async () => {
  const generators = [
    { every: [2, 4], size: [100, 103], from: "fast", to: "slow", start: 100, end: 400, prefix: "A" },
    { every: 50, each: true, from: "slow", size: 7, prefix: "B" },
    { rate: 2, size: 7, prefix: "C" },
  ];
  const [one, other] = await Promise.all(
    ["direct", "first-contact"].map((protocol) => emulate(withMessages(generators, { protocol }))),
  );
  const made = (result) =>
    result.messages().map(({ id, source, size, createdAt, ...row }) => [id, source, row.for, size, createdAt]);
  expect(made(other)).toEqual(made(one));
  const [spaced, own, poisson] = ["A", "B", "C"].map((prefix) => one.messages().filter(({ id }) => id[0] === prefix));
  const gaps = spaced.map(({ createdAt }, index) => createdAt - (spaced[index - 1]?.createdAt ?? 100));
  expect([Math.min(...gaps) >= 2, Math.max(...gaps) <= 4, 400 - spaced.at(-1).createdAt < 4]).toEqual([
    true,
    true,
    true,
  ]);
  expect(new Set(spaced.map(({ size }) => size))).toEqual(new Set([100, 101, 102, 103]));
  expect(new Set(spaced.map((row) => `${row.source[0]}${row.for[0]}`))).toEqual(new Set(["fs"]));
  expect(own).toHaveLength((4 * 600) / 50);
  // The count has a mean of 1,200 and a deviation of its root.
  expect(Math.abs(poisson.length - 1200)).toBeLessThan(4 * Math.sqrt(1200));
  expect(one.messages().filter((row) => row.source === row.for)).toEqual([]);
  expect(one.downloads().filter(({ decodedAt, verified }) => (decodedAt !== null) !== verified)).toEqual([]);
});

it("takes messages of more bytes in all than a run's files may have", async () => {
  const scenario = withMessages({ every: 2, size: "4 MB", ttl: 10 }, { radio: { ...FIELD.radio, bitRate: 1e9 } });
  const { summary } = await emulate({ ...scenario, groups: { all: { count: 8, movement: "random-waypoint" } } });
  expect([summary.messages.created, summary.messages.delivered > 5]).toEqual([300, true]);
  expect(summary.messages.verified).toBe(summary.messages.delivered);
});

it("links only radios of one name, at the smaller or the larger of their ranges", async () => {
  const at = (x, more) => ({ count: 1, movement: { model: "fixed", at: [x, 0] }, ...more });
  const groups = { a: at(0, { range: 50, radios: ["main", "far"] }), b: at(40), c: at(150, { radios: "far" }) };
  const linksWith = async (ranges) => {
    const radios = { radio: { ...FIELD.radio, ranges }, radios: { far: { range: 200, bitRate: 1e6 } } };
    const result = await emulate({ ...FIELD, duration: 30, groups, ...radios });
    return result.contacts().map(({ a, b, radio }) => `${a[0]}${b[0]} ${radio}`);
  };
  const [larger, smaller] = await Promise.all(["larger", "smaller"].map(linksWith));
  expect([larger.sort(), smaller]).toEqual([["ab main", "ac far"], ["ac far"]]);
});

it("collects messages at whichever infostation gets them first", async () => {
  const infostations = {
    at: [
      [50, 100],
      [150, 100],
    ],
  };
  const result = await emulate(
    withMessages({ every: 10, size: 500, to: { any: "infostations" } }, { infostations, protocol: "epidemic" }),
  );
  const delivered = result.messages().filter(({ deliveredAt }) => deliveredAt !== null);
  expect(new Set(delivered.map(({ path }) => path.split(" ").at(-1)))).toEqual(
    new Set(["infostation-0", "infostation-1"]),
  );
  for (const { id, deliveredAt } of delivered) {
    const arrivals = result.copies().filter(({ message: of, node }) => of === id && node.startsWith("infostation"));
    expect(deliveredAt).toBe(Math.min(...arrivals.map(({ receivedAt }) => receivedAt)));
  }
});

it("answers with messages in the terminal, in inspect, and in a comparison", async () => {
  const cwd = scratch({ "s.json": FIELD });
  const { stdout } = await succeed(["run", "s.json", "--report"], { cwd });
  expect(
    stdout
      .split("\n")
      .slice(2, 5)
      .map((line) => line.split(" ")[0]),
  ).toEqual(["Delivered", "Latency", "Overhead"]);
  expect((await succeed(["inspect", "fast-1"], { cwd })).stdout).toMatch(
    /Of the \d+ messages that fast-1 made, \d+ arrived/,
  );
  const words = ["compare", "s.json", "--protocols", "epidemic,direct", "--replications", "2", "--figures", "figures"];
  const { points } = await json(words, { cwd });
  const runs = await Promise.all([1, 2].map((seed) => emulate({ ...FIELD, seed })));
  const total = (key) => runs[0].summary.messages[key] + runs[1].summary.messages[key];
  expect(points[0]["messages.deliveryRatio"].mean).toBeCloseTo(total("delivered") / total("created"), 12);
  expect(points[0]["messages.overheadRatio"].mean).toBeCloseTo(total("relayed") / total("delivered") - 1, 12);
  expect(readFileSync(join(cwd, "figures", "messages.deliveryRatio.svg"), "utf8")).toContain("<svg");
});

it.each([
  [{ content: { messages: { from: "fsat" } } }, 'content.messages.from: "fsat" is no node or group'],
  [{ content: { messages: { every: 1, rate: 1 } } }, "content.messages.rate: cannot stand beside every"],
  [{ content: { messages: { every: 700 } } }, "content.messages: makes no message"],
  [{ content: { messages: { every: 0.001 } } }, "makes over 65,536 messages"],
  [{ radios: { far: { range: 9 } } }, "radios.far: no node has this radio"],
  [{ infostations: { at: [[0, 0]], radios: "fra" } }, 'no radio is called "fra"'],
])("names the mistake in %j before the run", async (keys, cause) => {
  await expect(run({ ...FIELD, ...keys }, { out: join(scratch(), "out") })).rejects.toThrow(cause);
});

const python = findPython();
describeWith("python3-zmq and python3-msgpack", python, "routers in Python", () => {
  const DECIDING = {
    "r.ts": `import { defineRouter } from "twohop/protocol";
      export default defineRouter({ name: "r", router: (node, carrier) => ({
        summary: () => carrier.messages.length,
        onSummary: (held) => carrier.tell(held),
        onNews: (held) => node.observe("held", held),
        accepts: (file) => file.number % 5 > 0,
        priority: (message) => -message.hops,
        victim: (messages) => messages.find((message) => message.file.size > 1500),
        onAborted: (message) => message.hops > 1 && carrier.remove(message),
        onReceived: (message) => node.observe("path", message.path.length),
        onDelivered: () => node.count("delivered"),
      }) });`,
    "r.py": `import twohop
class R(twohop.Router):
    def summary(self, link): return len(self.carrier.messages)
    def on_summary(self, held, link): self.carrier.tell(held)
    def on_news(self, held, link): self.node.observe("held", held)
    def accepts(self, file, link): return file.number % 5 > 0
    def priority(self, message, link): return -message.hops
    def victim(self, messages): return next((one for one in messages if one.file.size > 1500), None)
    def on_aborted(self, message, link):
        if message.hops > 1: self.carrier.remove(message)
    def on_received(self, message, link): self.node.observe("path", len(message.path))
    def on_delivered(self, file, link): self.node.count("delivered")
twohop.run_router("r", R)`,
  };
  const STARTER = { "r.ts": example("router.ts"), "r.py": example("router.py") };

  it.each([
    ["the example", STARTER],
    ["one that makes every other decision", DECIDING],
  ])("does with each copy what TypeScript does, in %s", async (_, files) => {
    const [typed, scripted] = await Promise.all(
      ["./r.ts", { command: [python, "r.py"] }].map((protocol) => emulate({ ...FIELD, protocol }, [], files)),
    );
    expect(typed.summary.messages.dropped - typed.summary.messages.expired).toBeGreaterThan(10);
    expect(resultsOf(scripted)["copies.csv"]).toBe(resultsOf(typed)["copies.csv"]);
    expect([scripted.summary.messages, scripted.summary.metrics]).toEqual([
      typed.summary.messages,
      typed.summary.metrics,
    ]);
  });
});

it("starts a router that is Spray and Wait", async () => {
  const { cwd } = await succeed(["new", "protocol", "mine", "--router"]);
  const [mine, builtIn] = await Promise.all(
    [join(cwd, "mine.ts"), "spray-and-wait"].map((protocol) => emulate({ ...FIELD, protocol })),
  );
  expect(mine.copies()).toEqual(builtIn.copies());
  expect(mine.summary.messages.relayed).toBeGreaterThan(100);
});
