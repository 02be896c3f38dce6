// What the README tells a newcomer to type, on a copy of the working tree. npm needs its registry or a warm cache.

import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { findPython } from "../support/needs.js";
import { execute, ROOT, scratch } from "../support/twohop.js";

const MINUTES = 60_000;
const { NODE_EXTRA_CA_CERTS } = process.env;
const env = { npm_config_prefer_offline: "true", npm_config_audit: "false", NODE_EXTRA_CA_CERTS };

async function shell(cwd, line) {
  const { code, stdout, stderr } = await execute("sh", ["-ec", line], { cwd, env });
  expect(code, stderr).toBe(0);
  return stdout;
}

let clone;
let started;
beforeAll(async () => {
  clone = scratch();
  const files = (await shell(ROOT, "git ls-files -z --cached --others --exclude-standard")).split("\0");
  for (const file of files) if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
  await shell(clone, "git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm test");
  started = await shell(clone, "npm start");
}, 5 * MINUTES);

it("installs, builds and runs with npm start alone, and the command that it suggests works", async () => {
  expect(started).toContain("all verified by SHA-256");
  expect(await shell(clone, /npx twohop inspect \S+/.exec(started)[0])).toContain("verified");
});

it.each([
  ["npm pack", async () => join(clone, (await shell(clone, "npm pack --silent")).trim())],
  ["a git URL", async () => `git+file://${clone}`],
])("runs when installed from %s", { timeout: 5 * MINUTES }, async (_, source) => {
  const cwd = scratch({
    "package.json": { private: true },
    "use.mjs": 'import { run } from "twohop"; console.log((await run("three-cars")).summary.vehicles.verified);',
  });
  await shell(cwd, `npm install "${await source()}"`);
  expect(await shell(cwd, "npx twohop run three-cars")).toContain("all verified by SHA-256");
  expect(await shell(cwd, "node use.mjs")).toBe("2\n");
  const [, command] = /^ +(cd town\n.*?--figures figures.*?)\n\S/ms.exec(await shell(cwd, "npx twohop new study town"));
  const small = `${command.replace(/--replications \d+/, "--replications 1")} --set traffic.trace.end=20`;
  expect(await shell(cwd, small)).toMatch(/Wrote \d+ figures/);
});

it.each([
  ["a local path", () => join(clone, "python")],
  ["a git URL", () => `git+file://${clone}#subdirectory=python`],
])("runs an episode in a new virtual environment, with the Python package from %s", async (_, source) => {
  const cwd = scratch({
    "use.py": `import pathlib, twohop
assert "venv" in twohop.__file__ and pathlib.Path(twohop.__file__).with_name("py.typed").exists()
print(twohop.emulate("three-cars", vehicle=twohop.Downloader).summary["vehicles"]["measured"])`,
  });
  // Setuptools, pyzmq and msgpack are the system's own, so no index of packages is needed.
  await shell(cwd, `${findPython()} -m venv --system-site-packages venv`);
  await shell(cwd, `venv/bin/pip install --no-index --no-build-isolation "${source()}"`);
  const missing = await execute(join(cwd, "venv/bin/python"), ["use.py"], { cwd, env: { PATH: "" } });
  expect(missing.stderr).toContain("There is no twohop command on the path");
  expect(await shell(cwd, `TWOHOP="${join(clone, "dist/cli/main.js")}" venv/bin/python use.py`)).toBe("3\n");
});
