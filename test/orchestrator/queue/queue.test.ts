import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { Redis } from "ioredis";
import { expect, it, onTestFinished } from "vitest";
import { describeWith, findRedis } from "../../support/needs.js";
import { freePort, serve } from "../../support/ports.js";
import { TWO_HOP } from "../../support/protocol-files.js";
import { SMALL } from "../../support/scenarios.js";
import { PASSING, tableOf } from "../../support/traces.js";
import {
  eventually,
  execute,
  filesUnder,
  injecting,
  otherVersion,
  scratch,
  succeed,
  twohop,
} from "../../support/twohop.js";

const PASSWORD = "open-sesame";
const SWEEP = [
  "sweep",
  "s.json",
  "--vary",
  "traffic.rate=0.05,0.1",
  "--set",
  "duration=1h",
  "--replications",
  "4",
  "--out",
  "out",
];
const results = (cwd) =>
  ["results.csv", "replications.csv"].map((name) => readFileSync(join(cwd, "out", name), "utf8"));
const said = (running, text) => eventually(() => running.output.stderr.includes(text));

function untilTheEnd(running) {
  onTestFinished(() => void running.child.kill("SIGTERM"));
  return running;
}

async function startRedis() {
  const port = await freePort();
  const server = untilTheEnd(
    execute("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", "", "--requirepass", PASSWORD]),
  );
  await eventually(() => server.output.stdout.includes("Ready to accept"));
  return { server, url: `redis://:${PASSWORD}@127.0.0.1:${port}` };
}

const worker = (url, env) => untilTheEnd(twohop(["worker", "--queue", url, "--processes", "1"], { env }));

describeWith("redis-server", findRedis(), "a sweep on a queue", () => {
  it("gives a local sweep's results, though a worker is killed and the submitter is stopped", async () => {
    const { url } = await startRedis();
    const [local, cwd, temporary] = [scratch({ "s.json": SMALL }), scratch({ "s.json": SMALL }), scratch()];
    await succeed(SWEEP, { cwd: local });
    const first = twohop([...SWEEP, "--queue", url], { cwd });
    await said(first, "No worker is at");
    const [doomed, survivor] = [worker(url, { TMPDIR: scratch() }), worker(url, { TMPDIR: temporary })];
    await said(doomed, "Started");
    doomed.child.kill("SIGKILL");
    await eventually(() => readdirSync(join(cwd, "out/replications")).length > 0);
    first.child.kill("SIGINT");
    expect((await first).code).toBe(130);
    const second = await succeed([...SWEEP, `--queue=${url}`], { cwd });
    expect(results(cwd)).toEqual(results(local));

    survivor.child.kill("SIGHUP");
    const ends = [await first, second, await doomed, await survivor];
    expect([ends[3].code, ends[3].stderr.match(/Finished/g).length, readdirSync(temporary)]).toEqual([130, 8, []]);
    const stored = filesUnder(cwd).map((name) => readFileSync(join(cwd, name), "utf8"));
    expect([...stored, ...ends.flatMap(({ stdout, stderr }) => [stdout, stderr])].join()).not.toContain(PASSWORD);
  });

  it("brings the protocol, the trace and the content to a worker that shares no disk, once each", async () => {
    const { url } = await startRedis();
    const scenario = {
      road: { infostations: [[950, 0]] },
      traffic: { trace: "t.csv" },
      content: { file: "../data", blockSize: 1 },
    };
    const files = {
      "a/s.json": scenario,
      "a/t.csv": tableOf(PASSING),
      data: "x".repeat(300),
      "a/p.ts": 'export { default } from "./q";',
      "a/q.mts": TWO_HOP,
    };
    const args = ["compare", "a/s.json", "--protocols", "direct,./a/p.ts", "--replications", "2", "--out", "out"];
    const [local, cwd] = [scratch(files), scratch(files)];
    await succeed(args, { cwd: local });
    const submitter = twohop([...args, "--queue", url], { cwd });
    await said(submitter, "No worker is at");
    for (const name of ["a", "data"]) renameSync(join(cwd, name), join(cwd, `${name}-gone`));
    const redis = new Redis(url);
    const monitor = await redis.monitor();
    const fetched = [];
    monitor.on("monitor", (_, [command, key, field]) => command === "hget" && field === "0" && fetched.push(key));
    worker(url);
    expect((await submitter).code, submitter.output.stderr).toBe(0);
    expect(results(cwd)).toEqual(results(local));
    // Two scenarios and four files, each of one chunk.
    expect([fetched.length, fetched.sort()]).toEqual([6, (await redis.keys("twohop:blob:*")).sort()]);
    for (const client of [redis, monitor]) client.disconnect();
  });

  it("is refused by a worker of another version, and runs once there is a right one", async () => {
    const { url } = await startRedis();
    const cwd = scratch({ "s.json": SMALL });
    const args = ["sweep", "s.json", "--replications", "2", "--out", "out", "--queue", url];
    const other = untilTheEnd(execute(process.execPath, [otherVersion(), "worker", "--queue", url]));
    expect(await twohop(args, { cwd })).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/a worker of twohop 0\.0\.0-other\+\w+ refused/),
    });
    other.child.kill();
    await other;
    worker(url);
    await succeed(args, { cwd });
    expect(existsSync(join(cwd, "out/results.csv"))).toBe(true);
  });

  it("ends, as do its workers, when Redis goes away or refuses the password", async () => {
    const { url, server } = await startRedis();
    const wrong = await twohop(["worker", "--queue", url.replace(PASSWORD, "guess")]);
    expect([wrong.code, wrong.stderr]).toEqual([1, expect.stringContaining("WRONGPASS")]);
    const busy = worker(url);
    const submitter = twohop([...SWEEP, "--set", "duration=9d", "--queue", url], { cwd: scratch({ "s.json": SMALL }) });
    await said(busy, "Started");
    server.child.kill("SIGKILL");
    for (const one of [submitter, busy])
      expect(await one).toMatchObject({ code: 1, stderr: expect.stringContaining("cannot reach Redis") });
  });
});

it("says so when nothing listens, or nothing answers, and leaves no folder", async () => {
  const mute = await serve((socket) => socket.on("error", () => {}).resume());
  for (const port of [await freePort(), mute.port]) {
    const { code, stderr, cwd } = await twohop([
      "sweep",
      "three-cars",
      "--queue",
      `redis://me:${PASSWORD}@127.0.0.1:${port}`,
    ]);
    expect([code, stderr, readdirSync(cwd)]).toEqual([
      1,
      expect.stringContaining(`cannot reach Redis at redis://127.0.0.1:${port}`),
      [],
    ]);
  }
  mute.server.close();
});

it.each([
  [["worker", `redis://:${PASSWORD}@127.0.0.1`, "--queue", "x"]],
  [["worker", "--queue", `:${PASSWORD}@127.0.0.1`]],
])("keeps the password out of a usage error (%#)", async (args) => {
  expect(await twohop(args)).toMatchObject({ code: 2, stderr: expect.not.stringContaining(PASSWORD) });
});

it("loads no Redis client without --queue", async () => {
  const env = injecting(
    'process.on("exit", () => console.error("loaded", Object.keys(require.cache).some((path) => /ioredis|bullmq/.test(path))));',
  );
  expect((await succeed(["sweep", "three-cars", "--replications", "1"], { env })).stderr).not.toContain("loaded true");
  expect((await twohop(["worker", "--queue", "x"], { env })).stderr).toContain("loaded true");
});
