import { expect, it } from "vitest";
import { runContext } from "../../../nodes/agent/run-context.js";
import { AgentSet } from "../../../nodes/host/agent-set.js";
import twoHop from "../../../nodes/protocols/two-hop.js";
import { Fleet } from "../../../src/content/fleet.js";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { readScenario } from "../../../src/scenario/loading/source.js";
import { FrameWriter } from "../../../src/wire/frame.js";
import { linkGranter } from "../../../src/wire/grants.js";
import { runSettings } from "../../../src/wire/run-settings.js";
import { SlabPool } from "../../../src/wire/slab-pool.js";

function linkedVehicle() {
  const loaded = loadScenario(readScenario({ step: 1, content: { size: 8, blockSize: 1 } }));
  const { settings } = runSettings(loaded.scenario, { log: "none", payloads: true });
  const agents = new AgentSet(runContext(settings, [{ definition: twoHop, options: {} }]));
  const fleet = new Fleet(loaded, () => []);
  const [a, b] = ["a", "b"].map((id, number) => {
    const node = { number, id, kind: "vehicle", start: 0, enter: 0, leave: 9, velocity: 1, track: [[0, 0, 0]] };
    return { ...node, ...fleet.equip(node, number) };
  });
  // Each node is on the host that has its number.
  const grant = linkGranter(settings, (node) => node)({ a, b, radio: 0, open: 0.5, close: 2 });
  agents.add({ nodes: [a], legs: [], names: [], end: 9, grants: [grant] });
  agents.advance(1);
  return agents.router;
}

function frames(end, time) {
  const writer = new FrameWriter(new SlabPool());
  writer.write(end, time, { id: 0, hops: 0, file: 0, generation: 0, form: 0, bytes: new Uint8Array(2) });
  return writer.take();
}

it("takes a packet on an open link", () => {
  expect(() => linkedVehicle().accept(1, frames(0, 1))).not.toThrow();
});

it.each([
  ["before the link opens", 1, 0, 0.4],
  ["after it closes", 1, 0, 2.1],
  ["on a link that was never granted", 1, 2, 1],
  ["from a host that is not the peer's", 2, 0, 1],
])("refuses a packet %s", (_, host, end, time) => {
  expect(() => linkedVehicle().accept(host, frames(end, time))).toThrow("its link is not open");
});
