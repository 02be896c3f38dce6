import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { filesUnder, ROOT } from "../support/twohop.js";

/** The packages, and the paths from the root, that a file imports. */
function targetsOf(file) {
  const matches = readFileSync(join(ROOT, file), "utf8").matchAll(/(?:from |import\()"([^"]+)"/g);
  return [...matches].map(([, target]) => (target.startsWith(".") ? join(dirname(file), target) : target));
}

const importsOf = (folder) => filesUnder(join(ROOT, folder)).flatMap((name) => targetsOf(join(folder, name)));

const NODES = ["host", "program", "agent", "requests", "radio", "packets", "protocols", "api"];
const SUBJECTS =
  "report validation study results inputs theory wire radio mobility content trace scenario movement map table coding system base".split(
    " ",
  );
const LAYERS = [
  "cli",
  "orchestrator",
  ...NODES.map((name) => `nodes/${name}`),
  ...SUBJECTS.map((name) => `src/${name}`),
];

const within = (folders) => (path) => folders.some((folder) => path.startsWith(`${folder}/`));

it.each(LAYERS.slice(1))("keeps %s/ from importing a layer above it", (layer) => {
  expect(importsOf(layer).length).toBeGreaterThan(0);
  expect(importsOf(layer).filter(within(LAYERS.slice(0, LAYERS.indexOf(layer))))).toEqual([]);
});

it.each(["cli", "orchestrator"])("keeps %s/ from importing what runs in a host", (layer) => {
  expect(importsOf(layer).filter(within(["nodes"]))).toEqual([]);
});

it("has no file outside a layer, and names every layer in the docs", () => {
  const files = ["nodes", "src"].flatMap((top) => filesUnder(join(ROOT, top)).map((name) => `${top}/${name}`));
  expect(files.filter((path) => !within(LAYERS)(path))).toEqual([]);
  const [, section] = readFileSync(join(ROOT, "docs/architecture.md"), "utf8").split("## The source");
  const rows = section.matchAll(/^\| `([\w/]+)\/` /gm);
  expect([...rows].map(([, folder]) => folder).slice(0, LAYERS.length)).toEqual(LAYERS);
});

it("has no circle among any folders", () => {
  const edges = new Map();
  for (const name of ["cli", "orchestrator", "nodes", "src"].flatMap((top) =>
    filesUnder(join(ROOT, top)).map((file) => join(top, file)),
  )) {
    const targets = targetsOf(name).filter((target) => target.endsWith(".js") && !target.startsWith("node:"));
    const others = targets.map(dirname).filter((to) => to !== dirname(name));
    edges.set(dirname(name), new Set([...(edges.get(dirname(name)) ?? []), ...others]));
  }
  for (const reached of edges.values())
    for (const to of reached) for (const next of edges.get(to) ?? []) reached.add(next);
  expect([...edges].filter(([folder, reached]) => reached.has(folder)).map(([folder]) => folder)).toEqual([]);
});

it("writes the built-in protocols on the public API alone", () => {
  // The entry point only prepares them for being extended.
  const files = filesUnder(join(ROOT, "nodes/protocols")).filter((name) => name !== "protocols.ts");
  const targets = files.flatMap((name) => targetsOf(join("nodes/protocols", name)));
  const outside = targets.filter((target) => !target.startsWith("nodes/protocols/"));
  expect(new Set(outside)).toEqual(new Set(["nodes/api/protocol.js"]));
});

it("starts a host without the libraries that read scenarios", () => {
  const loaded = (program) => {
    const files = new Set([join(ROOT, "dist", program)]);
    const texts = [];
    for (const file of files) {
      texts.push(readFileSync(file, "utf8"));
      for (const [, chunk] of texts.at(-1).matchAll(/(?:from|import) "(\.[^"]+)"/g))
        files.add(join(dirname(file), chunk));
    }
    return ["zod", "yaml", "csv-parse"].filter((name) => texts.join().includes(`// node_modules/${name}/`));
  };
  expect(loaded("cli/main.js")).toEqual(["zod", "yaml", "csv-parse"]);
  expect(loaded("nodes/host/host-main.js")).toEqual([]);
});

const sourcesIn = (...folders) =>
  folders.flatMap((folder) => filesUnder(join(ROOT, folder)).map((name) => join(folder, name)));

/** The files whose code, without its comments, has a match. */
const filesMatching = (pattern, files) =>
  files.filter((file) => pattern.test(readFileSync(join(ROOT, file), "utf8").replace(/\/\*[\s\S]*?\*\/|\/\/ .*/g, "")));

it("has no more than 20 source files side by side", () => {
  const counts = new Map();
  for (const file of sourcesIn("cli", "orchestrator", "nodes", "src"))
    counts.set(dirname(file), (counts.get(dirname(file)) ?? 0) + 1);
  expect([...counts].filter(([, count]) => count > 20)).toEqual([]);
});

it("asks in only four files of the engine whether there is a catalogue, or there are groups", () => {
  const engine = sourcesIn("nodes", "orchestrator", "src/wire", "src/radio", "src/mobility", "src/content");
  const question =
    /\.catalogue\b|\bcatalogue[,}]|isMixed|\.reportsGroups|groups\.(length|size)|"files" in |files\.length > 1/;
  expect(filesMatching(question, engine)).toEqual([
    "nodes/agent/views/all-files.ts",
    "nodes/program/several-files.ts",
    "nodes/protocols/parts/variants.ts",
    "src/wire/run-settings.ts",
  ]);
});

it("compares the name of a channel nowhere", () => {
  const comparison = /[!=]== "(ideal|802\.11p)"|channel [!=]== "|case "(ideal|shared|802\.11p)"/;
  expect(filesMatching(comparison, sourcesIn("cli", "orchestrator", "nodes", "src"))).toEqual([]);
});

it("lets no part of an agent refer to the agent", () => {
  const parts = sourcesIn("nodes/agent", "nodes/radio", "nodes/packets");
  expect(parts.filter((file) => targetsOf(file).includes("nodes/agent/agent.js"))).toEqual([]);
});
