// Runs the built command in real processes, in folders that are removed afterwards.
import { spawn } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { afterAll, expect } from "vitest";
import { readRun } from "../../src/results/folder/read-run.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MAIN = join(ROOT, "dist/cli/main.js");

/** The environment of a user's shell: nothing of npm's or vitest's. Extra certificates would slow each Node's start. */
const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_|VITEST|NODE_ENV$|INIT_CWD$|NODE_EXTRA_CA_CERTS$)/.test(name)),
);

const folders = [];
const running = new Set();
afterAll(() => {
  for (const child of running) child.kill("SIGKILL");
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

/** A new folder with these files in it. An object is written as JSON. */
export function scratch(files = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "th-test-")));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const raw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), raw ? content : JSON.stringify(content));
  }
  return folder;
}

/** Resolves when the program has ended. `child` is on the promise. */
export function execute(command, args, { cwd = scratch(), env = {} } = {}) {
  const child = spawn(command, args, { cwd, env: { ...USER_ENV, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  running.add(child.on("exit", () => running.delete(child)));
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  const ended = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (code, signal) => resolve({ code, signal, cwd, ...output }));
  });
  return Object.assign(ended, { child, cwd, output });
}

export function twohop(args, options) {
  return execute(process.execPath, [MAIN, ...args], options);
}

export async function succeed(args, options) {
  const result = await twohop(args, options);
  expect(result.code, result.stderr).toBe(0);
  return result;
}

export async function json(args, options) {
  return JSON.parse((await succeed([...args, "--json"], options)).stdout);
}

/** Runs a scenario, given by name or by its keys, beside `files`, and opens the run folder. */
export async function emulate(scenario, flags = [], files = {}) {
  const named = typeof scenario === "string";
  const cwd = scratch(named ? files : { ...files, "scenario.json": scenario });
  await succeed(["run", named ? scenario : "scenario.json", "--out", "out", ...flags], { cwd });
  return readRun(join(cwd, "out"));
}

export async function logOf(run, id) {
  const entries = [];
  for await (const entry of run.log(id)) entries.push(entry);
  return entries;
}

export function filesUnder(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();
}

/** Every result of a run that must not depend on the machine. */
export function resultsOf({ folder }) {
  const names = filesUnder(folder).filter((name) => !/^(execution.json|scenario.yaml|inputs)/.test(name));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "latin1")]));
}

export async function eventually(find, seconds = 60) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await sleep(20)) {
    const found = await find();
    if (found) return found;
  }
  throw new Error(`still waiting for ${find}`);
}

/** The environment in which every process first runs `code`, with `zeromq` and, in a host, `launch` defined. */
export function injecting(code) {
  const setUp = `const zeromq = require(${JSON.stringify(join(ROOT, "node_modules/zeromq"))});
    const launch = JSON.parse(process.env.TWOHOP_HOST ?? "null");`;
  return { NODE_OPTIONS: `--require "${join(scratch({ "fault.cjs": `${setUp}\n${code}` }), "fault.cjs")}"` };
}

/** The command of a copy of the build. `edit` changes the text of each bundled file of its programs. */
export function otherBuild({ version, edit = (text) => text }) {
  const manifest = JSON.parse(readFileSync(join(ROOT, "package.json")));
  const folder = scratch({ "package.json": { ...manifest, version: version ?? manifest.version } });
  cpSync(join(ROOT, "dist"), join(folder, "dist"), { recursive: true });
  for (const name of ["node_modules", "scenarios", "python"]) symlinkSync(join(ROOT, name), join(folder, name));
  const chunks = filesUnder(join(folder, "dist/chunks")).map((name) => join("chunks", name));
  for (const name of [...chunks, "cli/main.js", "nodes/host/host-main.js"]) {
    const path = join(folder, "dist", name);
    writeFileSync(path, edit(readFileSync(path, "utf8")));
  }
  return join(folder, "dist/cli/main.js");
}

export const otherVersion = () => otherBuild({ version: "0.0.0-other" });
