import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pack } from "msgpackr";
import { expect, it } from "vitest";
import { curveKeyPair, Dealer, Push } from "zeromq";
import { run } from "../../../index.js";
import { ENDLESS } from "../../support/scenarios.js";
import { eventually, injecting, scratch, twohop } from "../../support/twohop.js";

/** An endless run, whose processes note each address that they bind, with their public key. */
async function underWay(transport) {
  const [cwd, temporary] = [scratch({ "s.json": ENDLESS, bound: "" }), scratch()];
  const spy = injecting(`const { bind } = zeromq.Socket.prototype;
    for (const kind of [zeromq.Router, zeromq.Pull]) Object.defineProperty(kind.prototype, "bind", { async value(address) {
      await bind.call(this, address);
      const note = [this.lastEndpoint, kind === zeromq.Router, launch?.endpoints.network?.publicKey];
      if (!address.startsWith("inproc")) require("node:fs").appendFileSync("bound", JSON.stringify(note) + "\\n");
    } });`);
  const flags = ["--out", "out", "--processes", "2", "--transport", transport];
  const running = twohop(["run", "s.json", ...flags], { cwd, env: { ...spy, TMPDIR: temporary } });
  const notes = () =>
    readFileSync(join(cwd, "bound"), "utf8")
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  await eventually(() => notes().length === 3);
  return { running, bound: notes(), temporary };
}

it("keeps ipc sockets in a folder that only the user can open", async () => {
  const { running, bound, temporary } = await underWay("ipc");
  const folder = join(temporary, readdirSync(temporary)[0]);
  expect(statSync(folder).mode & 0o777).toBe(0o700);
  for (const [address] of bound) expect(address).toContain(`ipc://${folder}/`);
  running.child.kill();
  await running;
});

it("lets nobody else into a run over TCP, even with its public key", async () => {
  const { running, bound } = await underWay("tcp");
  const curveServerKey = bound[2][2];
  const { publicKey: curvePublicKey, secretKey: curveSecretKey } = curveKeyPair();
  for (const [address, isOrchestrator] of bound) {
    expect(address).toMatch(/^tcp:\/\/127.0.0.1:/);
    for (const keys of [{}, { curveServerKey, curvePublicKey, curveSecretKey }]) {
      const stranger = isOrchestrator ? new Dealer({ linger: 0, ...keys }) : new Push({ linger: 0, ...keys });
      const answer = new Promise((resolve) => {
        for (const type of ["handshake", "handshake:error:auth", "disconnect"])
          stranger.events.on(type, () => resolve(type));
      });
      stranger.connect(address);
      // If the refusal comes first, the socket has no peer left, and the send waits until the socket is closed.
      stranger.send(pack({ type: "failed", message: "forged" })).catch(() => {});
      expect(await answer).toMatch("curveServerKey" in keys ? "handshake:error:auth" : "disconnect");
      stranger.close();
    }
  }
  running.child.kill();
  expect(await running).toMatchObject({ code: 130, stderr: expect.stringMatching(/^Interrupted/) });
});

it("takes runs over TCP side by side and one after another in one program", async () => {
  const one = () => run("three-cars", { transport: "tcp", processes: 1, payload: false, out: join(scratch(), "out") });
  const runs = [...(await Promise.all([one(), one()])), await one()];
  expect(runs.map(({ summary }) => summary.status)).toEqual(Array(3).fill("complete"));
});
