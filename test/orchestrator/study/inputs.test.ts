// A protocol here takes its name from a file, so each summary says which version of that file ran.
import { existsSync, readdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { describeWith, findPython } from "../../support/needs.js";
import { greeting, SILENT_VEHICLES } from "../../support/programs.js";
import { PASSING, tableOf } from "../../support/traces.js";
import { eventually, json, ROOT, scratch, succeed, twohop } from "../../support/twohop.js";

const TINY = { traffic: { vehicles: [{ velocity: 50 }] }, road: { length: 300 }, content: { size: 64, blockSize: 8 } };
const namedBy = (specifier) => `import name from "${specifier}";\nexport default { name, vehicle: () => ({}) };`;
const saying = (name) => `export default "${name}";`;

function summariesIn(folder) {
  const names = readdirSync(join(folder, "replications")).filter((name) => name.endsWith(".json"));
  return names.map((name) => JSON.parse(readFileSync(join(folder, "replications", name), "utf8")));
}

async function once(cwd) {
  const { folder, reused } = await json(["sweep", "s.json", "--replications", "1"], { cwd });
  return [summariesIn(join(cwd, folder))[0].protocol, reused];
}

async function expectToFollow(cwd, path) {
  expect(await once(cwd)).toEqual(["old", 0]);
  writeFileSync(path, readFileSync(path, "utf8").replace("old", "new"));
  expect(await once(cwd)).toEqual(["new", 0]);
}

it.each([
  ["h.mjs", namedBy("./h"), saying("old")],
  ["h.mts", namedBy("./h"), saying("old")],
  ["h.json", namedBy("./h").replace("name", "{ name }"), '{ "name": "old" }'],
  ["h-1.cjs", 'export default { name: require("./h-" + 1 + ".cjs"), vehicle: () => ({}) };', 'module.exports = "old";'],
  ["h-2.ts", 'export default { name: (await import("./h-" + 2)).default, vehicle: () => ({}) };', saying("old")],
  ["node_modules/h/index.js", namedBy("h"), 'module.exports = "old";'],
])("follows an edit to %s", async (name, protocol, text) => {
  const cwd = scratch({ "s.json": { ...TINY, protocol: "p.ts" }, "p.ts": protocol, [name]: text });
  await expectToFollow(cwd, join(cwd, name));
});

it("follows an import through a symbolic link, and a file that the scenario lists", async () => {
  const shared = scratch({ "h.ts": 'export { default } from "./g";', "g.ts": saying("old") });
  const linked = scratch({ "s.json": { ...TINY, protocol: "p.ts" }, "p.ts": namedBy("./h") });
  symlinkSync(join(shared, "h.ts"), join(linked, "h.ts"));
  await expectToFollow(linked, join(shared, "g.ts"));
  const protocol = { command: [process.execPath, "p.cjs"], files: ["data/*.txt"] };
  const program = greeting(SILENT_VEHICLES, 'require("fs").readFileSync("data/name.txt", "utf8")');
  const listing = scratch({ "s.json": { ...TINY, protocol }, "p.cjs": program, "data/name.txt": "old" });
  await expectToFollow(listing, join(listing, "data/name.txt"));
});

const python = findPython();
describeWith("python3-zmq and python3-msgpack", python, "a Python program", () => {
  const source = `from pkg.names import NAME\n${readFileSync(join(ROOT, "examples/two_hop.py"), "utf8").replace('"two-hop"', "NAME")}`;
  const files = { "p.py": source, "pkg/__init__.py": "", "pkg/names.py": 'NAME = "old"' };

  it("is followed into its packages", async () => {
    const cwd = scratch({ "s.json": { ...TINY, protocol: { command: `${python} p.py` } }, ...files });
    await expectToFollow(cwd, join(cwd, "pkg/names.py"));
  });

  it("is followed where it is named by an absolute path", async () => {
    const elsewhere = scratch(files);
    const cwd = scratch({ "s.json": { ...TINY, protocol: { command: `${python} '${elsewhere}/p.py'` } } });
    await expectToFollow(cwd, join(elsewhere, "pkg/names.py"));
  });
});

it("runs a whole sweep on one snapshot of protocol, import, trace and content", async () => {
  const scenario = { traffic: { trace: "t.csv" }, content: { file: "c.bin", blockSize: 4 }, protocol: "p.ts" };
  const files = { "p.ts": namedBy("./h"), "h.ts": saying("old"), "t.csv": tableOf(PASSING), "c.bin": "old content" };
  const [cwd, temporary] = [scratch({ "s.json": scenario, ...files }), scratch()];
  const command = ["sweep", "s.json", "--replications", "3", "--processes", "1", "--out", "out"];
  const running = twohop(command, { cwd, env: { TMPDIR: temporary } });
  await eventually(() => existsSync(join(cwd, "out/replications/1-1.json")));
  for (const name of Object.keys(files)) writeFileSync(join(cwd, name), saying("new"));
  expect(await running).toMatchObject({ code: 0 });
  const seen = summariesIn(join(cwd, "out")).map(({ protocol, content }) => [protocol, content.size]);
  expect([seen, readdirSync(temporary)]).toEqual([Array(3).fill(["old", 11]), []]);
  expect((await twohop(command, { cwd })).stderr).toMatch(/holds another sweep.*c\.bin had 11 bytes/);
});

it("stops if an input that is too large to copy changes, and stores nothing that it touched", async () => {
  const cwd = scratch({
    "s.json": { ...TINY, protocol: { name: "p.ts", files: ["big"] } },
    big: "",
    "p.ts": namedBy("./h"),
    "h.ts": saying("old"),
  });
  truncateSync(join(cwd, "big"), 300 * 2 ** 20);
  // There are so many replications that the sweep cannot finish before the file is changed.
  const running = twohop(["sweep", "s.json", "--replications", "5000", "--processes", "1", "--out", "out"], { cwd });
  await eventually(() => existsSync(join(cwd, "out/replications/1-1.json")));
  writeFileSync(join(cwd, "big"), "small");
  expect(await running).toMatchObject({ code: 1, stderr: expect.stringContaining(`${cwd}/big has changed`) });
});

it("lets a program read and write beside its source, and names the originals in an error", async () => {
  const program = greeting(
    `require("fs").appendFileSync("made.txt", "x"); ${SILENT_VEHICLES}`,
    'require("fs").readFileSync("name.txt", "utf8")',
  );
  const cwd = scratch({
    "s.json": { ...TINY, protocol: { command: [process.execPath, "p.cjs"] } },
    "p.cjs": program,
    "name.txt": "unlisted",
    "bad.ts": 'export default { name: "bad", vehicle() { throw new Error("no"); } };',
  });
  expect(await once(cwd)).toEqual(["unlisted", 0]);
  expect(readFileSync(join(cwd, "made.txt"), "utf8")).toContain("x");
  expect((await twohop(["sweep", "s.json", "--protocol", "bad.ts"], { cwd })).stderr).toContain(` ${cwd}/bad.ts:1`);
});

it("says what it reuses, reuses nothing with --fresh, and warns before its tables shrink", async () => {
  const cwd = scratch({ "s.json": TINY });
  const sweep = (...flags) => succeed(["sweep", "s.json", "--out", "out", "--replications", ...flags], { cwd });
  expect((await sweep("2")).stdout).toContain("Reused 0 replications from out");
  expect((await sweep("3")).stdout).toContain("Reused 2 replications from out");
  expect((await sweep("1")).stderr).toContain(
    "out holds 3 replications of a point, and its tables will now be of only 1",
  );
  const stored = join(cwd, "out/replications/1-1.json");
  writeFileSync(stored, readFileSync(stored, "utf8").replace("two-hop", "stale"));
  expect((await sweep("3", "--fresh")).stdout).toContain("Reused 0 replications");
  expect(summariesIn(join(cwd, "out")).map(({ protocol }) => protocol)).toEqual(Array(3).fill("two-hop"));
});
