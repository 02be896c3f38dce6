import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { canUnshare } from "../../support/needs.js";
import { serve } from "../../support/ports.js";
import { alive, childrenOf } from "../../support/processes.js";
import { TWO_HOP } from "../../support/protocol-files.js";
import { ENDLESS, ON_FRAMES, SMALL } from "../../support/scenarios.js";
import {
  emulate,
  eventually,
  execute,
  MAIN,
  otherVersion,
  resultsOf,
  scratch,
  succeed,
  twohop,
} from "../../support/twohop.js";

let keys;
beforeAll(async () => {
  keys = join((await succeed(["keys", "--hosts", "2"])).cwd, "keys");
});

async function orchestrator(scenario, flags = [], files = {}) {
  const cwd = scratch({ "s.json": scenario, ...files });
  const args = ["--listen", "127.0.0.1:0", "--hosts", "2", "--key", join(keys, "orchestrator.key"), "--out", "out"];
  const running = twohop(["run", "s.json", ...args, ...flags], { cwd });
  const [, port] = await eventually(() => /Waiting at tcp:\/\/127.0.0.1:(\d+)/.exec(running.output.stderr));
  return { running, port, folder: join(cwd, "out") };
}

const hostArgs = (port, key = join(keys, "host-1.key")) => ["host", "--connect", `127.0.0.1:${port}`, "--key", key];
const underWay = (folder) =>
  eventually(() => existsSync(join(folder, "vehicles.csv")) && statSync(join(folder, "vehicles.csv")).size > 2000);

it("writes keys that only the user can read, and never replaces one", async () => {
  expect(readdirSync(keys).map((name) => statSync(join(keys, name)).mode & 0o777)).toEqual([0o600, 0o600, 0o600]);
  expect((await twohop(["keys", keys])).code).toBe(2);
});

it("refuses wrong keys and versions, and gives a local run's bytes with a protocol that only it has", async () => {
  const files = { "p.ts": 'export { default } from "./lib/two-hop.js";', "lib/two-hop.ts": TWO_HOP };
  // On this channel hosts also speak to the orchestrator in every step.
  const scenario = { ...SMALL, ...ON_FRAMES, protocol: "p.ts" };
  const { running, port, folder } = await orchestrator(scenario, ["--log", "packets"], files);
  const foreign = join((await succeed(["keys"])).cwd, "keys/host-1.key");
  const { allowed } = JSON.parse(readFileSync(join(keys, "host-1.key"), "utf8"));
  const unlisted = join(scratch({ key: { ...JSON.parse(readFileSync(foreign, "utf8")), allowed } }), "key");
  for (const [host, message] of [
    [() => twohop(hostArgs(port, unlisted)), "that key is not on its list"],
    [() => twohop(hostArgs(port, foreign)), "has other keys"],
    [() => execute(process.execPath, [otherVersion(), ...hostArgs(port)]), "and the host of 0.0.0-other"],
  ]) {
    expect(await host()).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
  }
  const temporary = scratch();
  const hosts = [1, 2].map((number) =>
    twohop(hostArgs(port, join(keys, `host-${number}.key`)), { env: { TMPDIR: temporary } }),
  );
  const ends = await Promise.all([running, ...hosts]);
  expect(
    ends.map(({ code }) => code),
    ends.map(({ stderr }) => stderr).join(),
  ).toEqual([0, 0, 0]);
  expect([ends[0].stderr, readdirSync(temporary)]).toEqual([
    expect.stringContaining("Refused 127.0.0.1: its key is not on the list"),
    [],
  ]);
  expect(resultsOf({ folder })).toEqual(resultsOf(await emulate(scenario, ["--log", "packets"], files)));
});

it.each([
  ["is cut", (socket) => socket.destroy(), /host \d \(on .+\) (lost its connection|cannot be reached.*), at about/],
  ["goes silent", (socket) => socket.unpipe(), /has been silent for 4 s|lost its connection/],
])("ends the run and its hosts when a connection %s", async (_, cut, message) => {
  const { running, port, folder } = await orchestrator(ENDLESS, ["--timeout", "4"]);
  const sockets = [];
  const relay = await serve((socket) => {
    const onward = connect(port, "127.0.0.1");
    for (const one of [socket, onward]) sockets.push(one.on("error", () => {}));
    socket.pipe(onward).pipe(socket);
  });
  const hosts = [twohop(hostArgs(port)), twohop(hostArgs(relay.port))];
  await underWay(folder);
  const children = hosts.flatMap(({ child }) => childrenOf(child.pid));
  relay.server.close();
  for (const socket of sockets) cut(socket);
  expect(await running).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  expect((await Promise.all(hosts)).map(({ code }) => code)).toEqual([1, 1]);
  expect([readRun(folder).summary.status, alive(children)]).toEqual(["failed", []]);
  for (const socket of sockets) socket.destroy();
});

it("gives up on hosts that do not come", async () => {
  const { running, folder } = await orchestrator(SMALL, ["--wait", "1"]);
  expect(await running).toMatchObject({ code: 1, stderr: expect.stringContaining("only 0 of 2 hosts joined") });
  expect(existsSync(folder)).toBe(false);
});

/** In a network of the test's own: two namespaces on a bridge, a host in each, and `then` once they are started. */
function acrossNamespaces(scenario, flags, then = "") {
  const script = `
    twohop() { "${process.execPath}" "${MAIN}" "$@"; }
    mount -t tmpfs none /run
    ip link add bridge0 type bridge && ip addr add 192.0.2.254/24 dev bridge0 && ip link set bridge0 up
    for n in 1 2; do
      ip netns add host$n
      ip link add port$n type veth peer name eth0 netns host$n && ip link set port$n master bridge0 up
      ip -n host$n addr add 192.0.2.$n/24 dev eth0 && ip -n host$n link set eth0 up
      ip netns exec host$n "${process.execPath}" "${MAIN}" host --connect 192.0.2.254:5555 --key "${keys}/host-$n.key" --wait 60 &
    done
    { ${then || ":"}; } &
    twohop run s.json --listen 192.0.2.254:5555 --hosts 2 --key "${keys}/orchestrator.key" --out out --wait 60 ${flags}`;
  return execute("unshare", ["-rnm", "sh", "-ec", script], { cwd: scratch({ "s.json": scenario }) });
}

// Where no namespace can be made, the tests above stand in for these, on loopback.
if (canUnshare("net")) {
  it("gives a local run's bytes with hosts in network namespaces of their own", async () => {
    const { code, stderr, cwd } = await acrossNamespaces(SMALL, "--log packets");
    expect(code, stderr).toBe(0);
    expect(resultsOf({ folder: join(cwd, "out") })).toEqual(resultsOf(await emulate(SMALL, ["--log", "packets"])));
  });

  it("ends the run when two hosts lose each other, though both still reach the orchestrator", async () => {
    const part =
      "for try in $(seq 600); do test -s out/nodes/car-9.jsonl && break; sleep 0.1; done; for n in 1 2; do bridge link set dev port$n isolated on; done";
    const { code, stderr } = await acrossNamespaces(ENDLESS, "--timeout 4", part);
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/host \d lost its connection to host \d, at tcp:..192.0.2/),
    ]);
  });
}
