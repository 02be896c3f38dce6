// twohop.emulate, in real interpreters, with real processes and sockets.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { describeWith, findPython } from "../../support/needs.js";
import { alive, childrenOf } from "../../support/processes.js";
import { ENDLESS, SMALL } from "../../support/scenarios.js";
import { emulate, eventually, execute, otherVersion, ROOT, scratch, twohop } from "../../support/twohop.js";

const python = findPython();
const BRIEF = { ...SMALL, duration: 20, step: 0.5, road: { length: 500 }, traffic: { rate: 0.2 } };
const EDGE = {
  ...BRIEF,
  content: { files: { count: 8, size: 3000, zipf: 0.8 }, requests: { rate: "20/min", deadline: 4 } },
  infostations: { at: [250], cache: { size: 9000 }, backhaul: { bitRate: "1 Mb/s" } },
  cellular: { bitRate: "1 Mb/s" },
};
const MESSAGES = {
  duration: 100,
  step: 1,
  map: { size: [200, 200] },
  traffic: { count: 8, movement: { model: "random-waypoint", speed: [5, 10] } },
  radio: { channel: "exclusive", range: 40, bitRate: "1 Mb/s" },
  content: { messages: { every: 10, size: 5000 } },
};

const CLASSES = `import twohop
class Vehicle:
    def __init__(self, node): self.node, self.stock = node, []
    def on_packet(self, packet, link):
        if self.node.random() < 0.8: self.stock.append(packet)
        self.node.count("got")
    def on_file(self, file):
        if file.number == 3 and file.wanted and not file.decoded: self.node.fetch(file)
    def next(self, link): return self.stock[link.sent] if link.sent < len(self.stock) and not link.wired else None
class Station:
    def __init__(self, node): self.node = node
    def on_request(self, file, request): self.node.count("hits", int(request.is_hit))
    def evict(self, arriving): return self.node.cache.files[-1]
class Half(twohop.Router):
    def forwards(self, message, link): return self.node.random() < 0.5
`;
const PRELUDE = `import dataclasses, json, os, sys, twohop\nfrom classes import *\n`;
const FILES = {
  "classes.py": CLASSES,
  "brief.json": BRIEF,
  "edge.json": EDGE,
  "messages.json": MESSAGES,
  "endless.json": ENDLESS,
};

function start(script, env = {}, files = {}) {
  const temporary = scratch();
  const cwd = scratch({ ...FILES, ...files, "main.py": PRELUDE + script });
  const all = { PYTHONPATH: join(ROOT, "python"), PYTHONDONTWRITEBYTECODE: "1", TMPDIR: temporary, ...env };
  return Object.assign(execute(python, ["-u", "main.py"], { cwd, env: all }), { temporary });
}

/** What the script prints, as one value of JSON on each line. It must leave no temporary file. */
async function printed(script, env, files) {
  const running = start(script, env, files);
  const { code, stdout, stderr } = await running;
  expect(code, stderr).toBe(0);
  await eventually(() => readdirSync(running.temporary).length === 0);
  return Object.assign(
    stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
    { cwd: running.cwd },
  );
}

const TABLES = ["vehicles", "contacts", "downloads", "messages", "copies"];
const resultOf = (run) => ({ summary: run.summary, ...Object.fromEntries(TABLES.map((name) => [name, run[name]()])) });
const family = (pid) => childrenOf(pid).flatMap((child) => [child, ...family(child)]);

describeWith("python3-zmq and python3-msgpack", python, "twohop.emulate", () => {
  it.each([
    ["brief", "vehicle=Vehicle", "run('p', Vehicle)", "vehicles"],
    ["edge", "vehicle=Vehicle, infostation=Station", "run('p', Vehicle, Station)", "downloads"],
    ["messages", "router=Half", "run_router('p', Half)", "copies"],
  ])("gives the results of --protocol on %s, whatever ran before", async (name, given, call, table) => {
    const scenario = { ...FILES[`${name}.json`], protocol: { command: [python, "p.py"] } };
    const [results, program] = await Promise.all([
      printed(`twohop.emulate("edge.json", vehicle=Vehicle, seed=9)
for out in (None, "out"):
    print(json.dumps(dataclasses.asdict(twohop.emulate("${name}.json", ${given}, name="p", seed=3, out=out))))`),
      emulate(scenario, ["--seed", "3"], { ...FILES, "p.py": `from classes import *\ntwohop.${call}` }),
    ]);
    const expected = resultOf(program);
    expect(expected[table].length).toBeGreaterThan(3);
    expect([...results]).toEqual([null, "out"].map((folder) => ({ ...expected, folder })));
    expect(readdirSync(results.cwd).sort()).toEqual([...Object.keys(FILES), "main.py", "out"].sort());

    const again = await twohop(["run", "out/scenario.yaml"], { cwd: results.cwd });
    expect([again.code, again.stderr]).toEqual([2, expect.stringContaining("Give them to twohop.emulate")]);
    expect(resultOf(readRun(join(results.cwd, "out")))).toEqual(expected);
  });

  it("runs the scenario's own protocol, and sees a trace that has been rewritten", async () => {
    const [[summary, counts], direct] = await Promise.all([
      printed(`from pathlib import Path
print(json.dumps(twohop.emulate(Path("brief.json"), protocol="direct", set={"radio.range": "50 m"}).summary))
os.mkdir("logs")
def contacts(x):
    Path("logs/a.csv").write_text(f"id,t,x,y\\na,0,{x},0\\na,5,{x},1")
    return len(twohop.emulate({"traffic": {"trace": {"file": "logs", "units": "m"}}, "infostations": {"at": [[0, 0]]}}).contacts)
print(json.dumps([contacts(10), contacts(5000)]))`),
      emulate(BRIEF, ["--protocol", "direct", "--set", "radio.range=50m"]),
    ]);
    expect([summary, counts]).toEqual([direct.summary, [1, 0]]);
  });

  it("raises a hook's own exception, reports bad input, and works again after each", async () => {
    const lines = await printed(`import traceback, warnings
class Broken(Vehicle):
    def next(self, link): return {}["key"]
kept = []
class Keeps(Vehicle):
    def on_leave(self): kept.extend(self.stock)
class Stale(Vehicle):
    def next(self, link): return kept[0]
class Impossible(Vehicle):
    def on_link_up(self, link): self.node.every(0, print)
class Nested(Vehicle):
    def on_link_up(self, link): twohop.emulate("brief.json")
class Misspelt:
    def onPacket(self): pass
good = twohop.emulate("brief.json", Vehicle)
twohop.emulate("brief.json", Keeps)
for keys in [*({"vehicle": cls} for cls in (Broken, Stale, Impossible, Nested, Misspelt)), {"infostation": Station},
             {"vehicle": Vehicle, "set": {"radio.rang": 3}}, {"vehicle": Vehicle, "set": {"protocol.options.x": 3}},
             {"vehicle": Vehicle, "set": {"protocol": "direct"}}]:
    try:
        twohop.emulate("brief.json", **keys)
    except Exception as error:
        print(json.dumps(f"{type(error).__name__} in {traceback.extract_tb(error.__traceback__)[-1].name}: {error}"))
    assert twohop.emulate("brief.json", Vehicle) == good
with warnings.catch_warnings(record=True) as caught:
    twohop.emulate("brief.json", set={"radio.power": 10})
print(json.dumps(f"{caught[0].category.__name__}: {caught[0].message}"))`);
    expect([...lines]).toEqual(
      [
        /^KeyError in next: 'key'/,
        /^TypeError .* from an earlier run/,
        /^RunError .* every\(\) needs a finite number/,
        /^RunError .* A hook cannot start/,
        /^ProtocolError .* no hook is called onPacket/,
        /^InputError .* needs vehicle= too/,
        /^InputError .* radio.rang: unknown key/,
        /^InputError .* protocol.options.x/,
        /^InputError .* the classes would not run/,
        /^ScenarioWarning: .*radio.power/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it("is not disturbed by packets of an earlier episode that are freed during a later one", async () => {
    const [same] = await printed(`kept = []
class Keeps(Vehicle):
    def on_leave(self): kept.extend(self.stock)
class Frees(Vehicle):
    def on_link_up(self, link): kept.clear()
before = twohop.emulate("brief.json", Frees)
twohop.emulate("brief.json", Keeps)
print(json.dumps(len(kept) > 0 and twohop.emulate("brief.json", Frees) == before))`);
    expect(same).toBe(true);
  });

  it("works in a running event loop, in threads, and in workers that are forked or spawned", async () => {
    const [alone, ...others] = await printed(`import asyncio, multiprocessing
from concurrent.futures import ThreadPoolExecutor
def episode(seed): return twohop.emulate("brief.json", Vehicle, seed=seed).summary["packets"]["delivered"]
async def in_loop(): return [episode(seed) for seed in range(4)]
if __name__ == "__main__":
    print(json.dumps(asyncio.run(in_loop())))
    print(json.dumps(list(ThreadPoolExecutor(2).map(episode, range(4)))))
    for method in ("fork", "spawn"):
        with multiprocessing.get_context(method).Pool(2) as pool: print(json.dumps(pool.map(episode, range(4))))
    print(json.dumps([episode(seed) for seed in range(4)]))`);
    expect([new Set(alone).size, others]).toEqual([4, Array(4).fill(alone)]);
  });

  const WAITING = `class Says(Vehicle):
    def on_link_up(self, link): print("running")
try:
    twohop.emulate("endless.json", Says)
except KeyboardInterrupt:
    print(twohop.emulate("brief.json", Vehicle).summary["status"])`;

  it.each(["SIGINT", "SIGKILL"])("leaves no process or file after %s in the middle of an episode", async (signal) => {
    const running = start(WAITING);
    await eventually(() => running.output.stdout.includes("running"));
    const processes = family(running.child.pid);
    expect([processes.length, readdirSync(running.temporary).length > 0]).toEqual([2, true]);
    running.child.kill(signal);
    const { stdout } = await running;
    await eventually(() => alive(processes).length === 0 && readdirSync(running.temporary).length === 0);
    expect(stdout.endsWith("complete\n")).toBe(signal === "SIGINT");
  });

  it("keeps one emulator and one host, and starts others if those are killed", async () => {
    const [same, status] = await printed(`import subprocess
def children(pid): return [int(one) for one in subprocess.run(["pgrep", "-P", str(pid)], capture_output=True).stdout.split()]
def processes():
    twohop.emulate("brief.json", Vehicle)
    [emulator] = children(os.getpid())
    return [emulator, *children(emulator)]
first = processes()
print(json.dumps(len(first) == 2 and processes() == first))
class Kills(Vehicle):
    def on_leave(self): subprocess.run(["kill", "-9", str(first[1])], capture_output=True)
try: twohop.emulate("brief.json", Kills)
except twohop.RunError as error: print(json.dumps([str(error), processes()[0] == first[0]]))`);
    expect([same, status]).toEqual([true, [expect.stringContaining("was killed by SIGKILL"), true]]);
  });

  it.each([
    ["missing", () => "/no/such/twohop", /cannot be started: No such file.*TWOHOP/],
    [
      "of another version",
      () => `${process.execPath} ${otherVersion()}`,
      /is twohop 0.0.0-other, and this Python package/,
    ],
    ["too old to serve", () => `sh -c 'test $0 = --version && echo 0.1.0'`, /is twohop 0.1.0, and this Python package/],
  ])("says what to do if the command is %s", async (_, command, message) => {
    const { code, stderr } = await start("twohop.emulate()", { TWOHOP: command() });
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  });

  it("has the version of the command, and type hints for just the members that its objects have", async () => {
    const [version, wrong] = await printed(`import ast, pathlib
print(json.dumps(twohop.__version__))
seen = {}
class Looks(Vehicle):
    def on_packet(self, packet, link):
        node, file = self.node, self.node.file(packet.file)
        for one in (node, link, packet, file, file.generations[0], node.buffer): seen[type(one).__name__] = set(dir(one))
twohop.emulate("edge.json", Looks, set={"groups.default.buffer": 9000})
hinted = {
    cls.name: {getattr(member, "name", None) or member.target.id for member in cls.body}
    for stub in pathlib.Path(twohop.__file__).parent.glob("*.pyi")
    for cls in ast.parse(stub.read_text()).body if isinstance(cls, ast.ClassDef)
}
print(json.dumps({name: [one for one in seen[name] ^ hinted[name] if one[0] != "_"] for name in seen}))`);
    expect(version).toBe(JSON.parse(readFileSync(join(ROOT, "package.json"))).version);
    expect(wrong).toEqual({ Node: [], Link: [], Packet: [], File: [], Generation: [], Buffer: [] });
  });
});
