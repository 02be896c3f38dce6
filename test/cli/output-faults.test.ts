import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../index.js";
import { canUnshare } from "../support/needs.js";
import { ENDLESS } from "../support/scenarios.js";
import { emulate, execute, MAIN, scratch, succeed, twohop } from "../support/twohop.js";

const TWOHOP = `"${process.execPath}" "${MAIN}"`;
const shell = (script, launcher = []) => {
  const cwd = scratch({ "s.json": ENDLESS });
  mkdirSync(join(cwd, "disk"));
  const [program, ...words] = [...launcher, "bash", "-c", script];
  return execute(program, words, { cwd });
};

async function expectShortAnswer(running, code, message) {
  const result = await running;
  expect([result.code, result.stderr]).toEqual([code, expect.stringMatching(message)]);
  expect(result.stderr.trim().split("\n").length).toBeLessThan(3);
  return result;
}

it("keeps what it could write when a file can grow no more", async () => {
  const { cwd } = await expectShortAnswer(
    shell(`ulimit -f 400; ${TWOHOP} run s.json --out out`),
    1,
    /cannot write out\/.*larger than this user may/,
  );
  const run = readRun(join(cwd, "out"));
  expect([run.summary.status, run.contacts().every(({ bToA }) => bToA !== null)]).toEqual(["failed", true]);
});

if (canUnshare("mount")) {
  it("marks the folder as failed on a full disk", async () => {
    const script = `mount -t tmpfs -o size=1m none disk; ${TWOHOP} run s.json --out disk/out; code=$?; cp -r disk/out .; exit $code`;
    const { cwd } = await expectShortAnswer(
      shell(script, ["unshare", "-rm"]),
      1,
      /cannot write disk\/out\/.*: the disk is full/,
    );
    expect(readRun(join(cwd, "out")).summary.status).toBe("failed");
    for (const command of ["inspect", "report"]) await succeed([command, "out"], { cwd });
  });

  it("refuses a read-only folder", async () => {
    const script = `mount -t tmpfs -o ro none disk; ${TWOHOP} run three-cars --out disk`;
    await expectShortAnswer(
      shell(script, ["unshare", "-rm"]),
      2,
      /^disk: cannot write to this folder: the disk is read-only/,
    );
  });
}

it.each(["run", "sweep"])("refuses a folder that %s cannot make", async (command) => {
  await expectShortAnswer(
    shell(`${TWOHOP} ${command} three-cars --out s.json/a/b`),
    2,
    /s.json\/a: cannot make this folder/,
  );
});

it("says nothing of a closed pipe, and names a full one", async () => {
  const { folder } = await emulate("three-cars", ["--log", "packets"]);
  const { code, stdout, stderr } = await shell(`set -o pipefail; ${TWOHOP} inspect "${folder}" a --json | head -n 1`);
  expect([code, stdout, stderr]).toEqual([0, "{\n", ""]);
  if (process.platform === "linux")
    await expectShortAnswer(shell(`${TWOHOP} predict > /dev/full`), 1, /standard output: the disk is full/);
});

it("keeps ids and log entries as text, in the folder, in tables and on the terminal", async () => {
  const ids = ["../../up", "=1+1", "A", "a", 'x,"y"', "CON"];
  const protocol =
    'export default { name: "p\\u001b[2J", vehicle: (node) => ({ onLinkUp() { node.log("\\u001b]0;title\\u0007\\u009b"); } }) };';
  const scenario = {
    traffic: { vehicles: ids.map((id) => ({ id, velocity: 30 })) },
    content: { size: 9 },
    protocol: "p.js",
  };
  const run = await emulate(scenario, ["--keep-files"], { "p.js": protocol });
  expect(run.vehicles().map(({ id }) => id)).toEqual(ids);
  expect((await execute("ls", [join(run.folder, "..")])).stdout).toBe("out\np.js\nscenario.json\n");
  expect((await execute("ls", [join(run.folder, "files")])).stdout.trim().split("\n")).toHaveLength(ids.length);
  const { stdout } = await twohop(["inspect", run.folder, "../../up"]);
  expect(stdout).toContain("\\u001b]0;title\\u0007\\u009b");
  expect(stdout).not.toMatch(/(?!\n)\p{Cc}/u);
});
