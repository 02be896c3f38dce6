// A node with two radios. No scenario has more than one, so the test lays the plans and the grants down itself.
import { expect, it } from "vitest";
import { runContext } from "../../../nodes/agent/run-context.js";
import { AgentSet } from "../../../nodes/host/agent-set.js";
import { runInProcess } from "../../../nodes/host/scripted/script-links.js";
import { Fleet } from "../../../src/content/fleet.js";
import { airInterface } from "../../../src/radio/channels.js";
import { Media } from "../../../src/radio/media.js";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { readScenario } from "../../../src/scenario/loading/source.js";
import { linkGranter } from "../../../src/wire/grants.js";
import { runSettings } from "../../../src/wire/run-settings.js";

/** An infostation and a vehicle are linked for a second by each of the `linked` radios. Returns the packets' times. */
function arrivalsBy(radioKeys, linked) {
  const scenarios = radioKeys.map((radio) => loadScenario(readScenario({ radio, content: { size: "8 KiB" } })));
  const radios = scenarios.map(({ scenario }) => scenario.radio);
  const { settings, contents } = runSettings(scenarios[0].scenario, { log: "none", payloads: true });
  settings.radios = radios.map((radio) => airInterface(radio, settings.files));
  const fleet = new Fleet(scenarios[0], () => []);
  const [a, b] = ["infostation", "vehicle"].map((kind, number) => {
    const node = { kind, number, id: kind, start: 0, enter: 0, leave: 1, measured: true, track: [] };
    return { ...node, role: fleet.equip(node, number).role, radios: radios.map((_, radio) => ({ radio, range: 1 })) };
  });
  const times = new Map();
  const asked = [];
  const definition = {
    vehicle: () => ({
      onLinkUp: (link) => times.set(link, []),
      onPacket: (packet, link) => times.get(link).push(packet.arrivedAt),
    }),
    infostation: (node) => ({ next: () => asked.push(node.time) && node.encode() }),
  };
  const context = runContext(settings, [{ definition, options: {} }]);
  context.sources.add(contents.entries());
  const grant = linkGranter(settings, () => 0);
  const grants = linked.map((radio) => grant({ a, b, radio, open: 0, close: 1 }));
  const additions = { nodes: [a, b], legs: [], names: [], grants, end: 1 };
  const agents = new AgentSet(context);
  const media = new Media(radios, settings.step, { seed: 1, positions: "none" });
  agents.add(additions);
  media.add(additions);
  runInProcess(agents, media);
  return { times: [...times.values()], asked };
}

it("fills the slots of two radios in order of time, each at its own rate", () => {
  const { times, asked } = arrivalsBy([{ packetRate: 4 }, { packetRate: 5 }], [0, 1]);
  expect(times).toEqual([
    [0.25, 0.5, 0.75, 1],
    [0.2, 0.4, 0.6, 0.8, 1],
  ]);
  expect(asked).toEqual([0.2, 0.25, 0.4, 0.5, 0.6, 0.75, 0.8, 1, 1]);
});

it("gives each of three channels at one node what it carries by itself", () => {
  const radios = [{ packetRate: 7 }, { channel: "shared", packetRate: 30 }, { channel: "802.11p" }];
  const alone = radios.map((radio) => arrivalsBy([radio], [0]).times[0]);
  expect(alone.map(({ length }) => length > 5)).toEqual([true, true, true]);
  expect(arrivalsBy(radios, [0, 1, 2]).times).toEqual(alone);
});
