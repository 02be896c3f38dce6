import { afterAll, beforeAll, beforeEach, expect, it } from "vitest";
import { Pull, Push } from "zeromq";
import { Exchange } from "../../../nodes/host/exchange.js";
import { pack, unpack } from "../../../src/wire/message-pack.js";
import { scratch } from "../../support/twohop.js";

// A process has room for one exchange, so a bare socket stands for its peer.
const agents = { router: { accept() {} }, solving: { solveOne: () => false } };
const folder = scratch();
const exchange = new Exchange({ host: 0, endpoints: { folder, network: null } }, () => {});
const [toExchange, fromExchange] = [new Push({ linger: 0 }), new Pull()];

beforeAll(async () => {
  toExchange.connect((await exchange.open()).address);
  await fromExchange.bind(`ipc://${folder}/peer`);
  exchange.connect(1, { address: `ipc://${folder}/peer`, publicKey: null });
});
beforeEach(() => exchange.restart());
afterAll(() => {
  for (const socket of [toExchange, fromExchange]) socket.close();
  exchange.disconnect(1);
});

async function hearFromPeer(step, taken) {
  await toExchange.send([pack([1, step, taken, -Infinity])]);
  await exchange.receive(step, [1], agents);
}

it("counts a step as acknowledged only once both it and its peer have taken it in", async () => {
  exchange.acknowledge(5);
  expect(exchange.acknowledged).toBe(-Infinity);
  await hearFromPeer(6, 3);
  expect(exchange.acknowledged).toBe(3);
  await hearFromPeer(9, 8);
  expect(exchange.acknowledged).toBe(5);
});

it("tells its peer what it has taken in, and nothing of the run before", async () => {
  const headerOf = async (step) => {
    await exchange.send(step, new Map([[1, []]]));
    return unpack((await fromExchange.receive())[0]);
  };
  exchange.acknowledge(70);
  await hearFromPeer(71, 70);
  expect(await headerOf(72)).toEqual([0, 72, 70, -Infinity]);
  exchange.restart();
  expect(await headerOf(1)).toEqual([0, 1, -Infinity, -Infinity]);
  exchange.acknowledge(1);
  expect(exchange.acknowledged).toBe(-Infinity);
});

it("hands over its own batches in order, empty ones too, and refuses one of another step", async () => {
  const accepted = [];
  const own = { ...agents, router: { accept: (host, frames) => accepted.push([host, ...frames.map(String)]) } };
  for (const [step, frames] of [["a", "b"], [], ["c"], ["d"]].entries())
    await exchange.send(step, new Map([[0, frames.map((frame) => Buffer.from(frame))]]));
  for (const step of [0, 1, 2]) await exchange.receive(step, [0], own);
  expect(accepted).toEqual([[0, "a", "b"], [0], [0, "c"]]);
  await expect(exchange.receive(4, [0], own)).rejects.toThrow("step 3 where step 4 was due");
});
