// Runs each page's code blocks in order, in one new folder a page. CONTRIBUTING.md explains the markers.

import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { scenarioKeys } from "../../src/scenario/loading/explain.js";
import { findPython, findRedis, findSumo, have } from "../support/needs.js";
import { execute, filesUnder, MAIN, ROOT, scratch } from "../support/twohop.js";

const PAGES = ["README.md", "CONTRIBUTING.md", ...filesUnder(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith(".md"),
);
const read = (page) => readFileSync(join(ROOT, page), "utf8");

/** Whether a `sh` block runs, by its marker. */
const RUNS = {
  "": () => true,
  setup: () => false,
  long: () => process.env.LONG_TESTS,
  redis: () => have("redis-server", findRedis(), "an example in the docs"),
  sumo: () => have("sumo", findSumo(), "an example in the docs"),
  python: () => have("python3-zmq and python3-msgpack", findPython(), "an example in the docs"),
};

function blocksOf(page) {
  const matches = read(page).matchAll(/^```(\w*) ?(.*)\n([\s\S]*?)^```$/gm);
  return [...matches].map(([, language, marker, text]) => ({ language, marker, text }));
}

/** A folder in which twohop is installed and on the path. */
function project() {
  const cwd = scratch();
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/twohop"));
  symlinkSync(MAIN, join(cwd, "node_modules/.bin/twohop"));
  return {
    cwd,
    env: { PYTHONPATH: join(ROOT, "python"), PATH: `${join(cwd, "node_modules/.bin")}${delimiter}${process.env.PATH}` },
  };
}

/** Each stretch between two "..." must stand in the output, in order. */
function expectExcerpt(output, excerpt) {
  let rest = output;
  for (const part of excerpt.split("...").map((text) => text.trim())) {
    expect(rest).toContain(part);
    rest = rest.slice(rest.indexOf(part) + part.length);
  }
}

describe.each(PAGES.filter((page) => blocksOf(page).length > 0))("%s", (page) => {
  const blocks = blocksOf(page);

  it("runs, and prints what it shows", { timeout: 3_600_000 }, async () => {
    const options = project();
    let output;
    for (const { language, marker, text } of blocks) {
      if (marker.startsWith("title=")) {
        writeFileSync(join(options.cwd, marker.slice("title=".length)), text);
      } else if (language === "sh") {
        const runs = RUNS[marker]();
        const result = runs
          ? await execute("sh", ["-ec", text.replace("python3", marker === "python" ? runs : "$&")], options)
          : undefined;
        if (result) expect(result.code, `${text}${result.stderr}`).toBe(0);
        output = result?.stdout;
      } else {
        expect(language, "any other block needs a file name").toBe("text");
        if (marker !== "figure" && output !== undefined) expectExcerpt(output, text);
      }
    }
  });
});

describe.each(PAGES)("%s", (page) => {
  it("links only to files and headings that exist", () => {
    const anchors = (name) =>
      [...read(name).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
      const target = file === "" ? page : join(dirname(page), file);
      return !existsSync(join(ROOT, target)) || (anchor !== "" && !anchors(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

it.each(["docs/architecture.md", "CONTRIBUTING.md"])("names in %s only source files that exist", (page) => {
  const named = [...read(page).matchAll(/\b(?:cli|orchestrator|nodes|src|test)\/[\w/.-]+\.ts/g)].flat();
  expect(named.length).toBeGreaterThan(5);
  expect(named.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});

it("cites this version", () => {
  expect(parse(read("CITATION.cff")).version).toBe(JSON.parse(read("package.json")).version);
});

it("lists every page in the README", () => {
  expect(PAGES.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

const PAGES_OF_KEYS = [
  "scenarios",
  "groups",
  "codes",
  "radio",
  "maps",
  "trace-formats",
  "buildings",
  "messages",
  "requests",
  "the-one",
];

it("describes every scenario key", () => {
  const reference = PAGES_OF_KEYS.map((name) => read(`docs/${name}.md`)).join();
  const missing = scenarioKeys().filter((key) => !new RegExp(`[\`.]${key.split(".").at(-1)}[\`.]`).test(reference));
  expect(missing).toEqual([]);
});
