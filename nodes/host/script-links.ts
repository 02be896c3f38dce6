// Runs a protocol over links that a test lays down, in this process, with no socket.

import { InputError } from "../../src/base/errors.js";
import { checkOptions } from "../../src/base/option-names.js";
import { endOfStep } from "../../src/base/time.js";
import { SourceBlocks } from "../../src/coding/source-blocks.js";
import { type NodePlan, velocityAt, type Waypoint } from "../../src/mobility/mobility.js";
import { airInterface, slotRate } from "../../src/radio/air-interface.js";
import { Medium } from "../../src/radio/medium/medium.js";
import type { LogEntry } from "../../src/results/log-entry.js";
import { loadContent } from "../../src/scenario/content.js";
import { loadScenario } from "../../src/scenario/load.js";
import { overridesOf } from "../../src/scenario/overrides.js";
import type { Scenario } from "../../src/scenario/scenario.js";
import { readScenario } from "../../src/scenario/source.js";
import { type Grant, noResults, type Settings } from "../../src/wire/messages.js";
import { agentSettings } from "../agent/agent-settings.js";
import { resolveOptions } from "../api/options.js";
import type { Protocol } from "../api/protocol.js";
import { reviewer } from "../api/review.js";
import { AgentSet } from "./agent-set.js";
import { collectResults } from "./collect-results.js";
import { loadProtocol } from "./loading/load-protocol.js";

/** Two nodes, and the seconds at which their link opens and closes. An id that starts with "infostation" is one. */
export type ScriptedLink = readonly [a: string, b: string, open: number, close: number];

export interface ScriptOptions {
  /** K. Default: 100. */
  blocks?: number;
  /** Rp. Default: 10. */
  packetRate?: number;
  /** The protocol's own options. */
  options?: Record<string, unknown>;
  /** Other scenario keys, such as `{ "content.code": "lt" }`. Blocks are 1 KiB. */
  set?: Record<string, unknown>;
  /** Where nodes are at time 0, and their constant velocities. Default: at rest at the origin. A node here needs no link. */
  nodes?: Record<string, { position?: { x: number; y: number }; velocity?: { x: number; y: number } }>;
  /** When all nodes start, and when they leave. Default: as the first link opens, and as the last one closes. */
  start?: number;
  end?: number;
  /** Called with what may be amiss in the protocol. Default: a warning of Node's, on standard error. */
  onWarning?(message: string): void;
}

export interface ScriptedNode {
  rank: number;
  decodedAt: number | null;
  /** The `packet` entries of its log. */
  packets: Extract<LogEntry, { event: "packet" }>[];
  log: LogEntry[];
  /** The total of each of its counts, and the mean of what it observed. */
  metrics: Record<string, number>;
}

function spanOf(links: readonly ScriptedLink[], script: ScriptOptions): { start: number; end: number } {
  const first = Math.min(...links.map(([, , open]) => open));
  const last = Math.max(...links.map(([, , , close]) => close));
  const { start = links.length > 0 ? first : 0, end = Math.max(last, start) } = script;
  if (!(Number.isFinite(start) && Number.isFinite(end) && start <= Math.min(first, end) && end >= last))
    throw new InputError(`scriptLinks(): start and end must be times with every link between them`);
  return { start, end };
}

function trackOf(id: string, motion: NonNullable<ScriptOptions["nodes"]>[string], times: number[]): Waypoint[] {
  const { position = { x: 0, y: 0 }, velocity = { x: 0, y: 0 }, ...others } = motion;
  if (Object.keys(others).length > 0 || ![position.x, position.y, velocity.x, velocity.y].every(Number.isFinite))
    throw new InputError(`scriptLinks(): nodes.${id} must be { position: { x, y }, velocity: { x, y } }`);
  return times.map((time) => [time, position.x + time * velocity.x, position.y + time * velocity.y]);
}

function plansOf(
  links: readonly ScriptedLink[],
  start: number,
  leave: number,
  motions: NonNullable<ScriptOptions["nodes"]>,
): Map<string, NodePlan> {
  const plans = new Map<string, NodePlan>();
  for (const id of new Set([...links.flatMap((link) => [link[0], link[1]]), ...Object.keys(motions)])) {
    const track = trackOf(id, Object.hasOwn(motions, id) ? motions[id] : {}, [start, leave + 1]);
    const base = { number: plans.size, id, start, track };
    const isInfostation = id.startsWith("infostation");
    plans.set(
      id,
      isInfostation
        ? { ...base, kind: "infostation" }
        : {
            ...base,
            kind: "vehicle",
            velocity: velocityAt(track, start, false).x,
            enter: start,
            leave,
            measured: true,
          },
    );
  }
  return plans;
}

function grantsOf(links: readonly ScriptedLink[], plans: Map<string, NodePlan>, { air }: Settings): Grant[] {
  return links
    .toSorted((one, other) => one[2] - other[2])
    .map(([a, b, open, close], link) => {
      if (a === b || !(open < close))
        throw new InputError(`link ${a} to ${b}: needs two nodes, and must open before it closes`);
      const [one, other] = [a, b].map((id) => ({
        id,
        number: plans.get(id)?.number as number,
        kind: (plans.get(id) as NodePlan).kind,
        host: 0,
      }));
      return { link, open, close, slotRate: slotRate(air, one.kind, other.kind), ends: [one, other] };
    });
}

/** On a disc, nodes hear those that the script links them with. */
function mediumFor({ seed, radio }: Scenario): Medium | undefined {
  if (radio.channel !== "802.11p") return undefined;
  return new Medium({ seed, radio, positions: radio.propagation === "disc" ? "none" : "tracks" });
}

/** Returns what became of each node. `protocol` is a definition, a built-in's name or a file's absolute path. */
export async function scriptLinks(
  protocol: Protocol | string,
  links: readonly ScriptedLink[],
  script: ScriptOptions = {},
): Promise<Record<string, ScriptedNode>> {
  const { blocks = 100, packetRate = 10 } = script;
  const warn = checkOptions("scriptLinks", script, [
    "blocks",
    "packetRate",
    "options",
    "set",
    "nodes",
    "start",
    "end",
    "onWarning",
  ]);
  const radio = script.packetRate === undefined && script.set?.["radio.channel"] === "802.11p" ? {} : { packetRate };
  const source = readScenario({ radio, content: { size: 1024 * blocks } });
  const { scenario, refuse } = loadScenario(source, overridesOf(script.set));
  const definition = typeof protocol === "string" ? await loadProtocol(protocol) : protocol;
  const { options, problems } = resolveOptions(definition, script.options ?? {});
  if (problems.length > 0) throw refuse(problems);

  const { file, bytes } = loadContent(scenario);
  const air = airInterface(scenario.radio, file);
  const given: Settings = {
    ...scenario,
    file,
    air,
    log: "packets",
    keepFiles: false,
    payloads: true,
    timeout: Infinity,
  };
  const agents = new AgentSet(agentSettings(given, definition, options, reviewer(definition, warn)));
  const { start, end } = spanOf(links, script);
  const plans = plansOf(links, start, end, script.nodes ?? {});
  const content = new SourceBlocks(file, bytes);
  const names = [...plans.values()].map(({ number, id }): [number, string] => [number, id]);
  const all = { nodes: [...plans.values()], legs: [], grants: grantsOf(links, plans, given), names, end };
  const medium = mediumFor(scenario);
  medium?.add(all);
  agents.add(all, content);
  agents.rest();
  for (let step = agents.nextStep(); step < Infinity; step = agents.nextStep()) {
    agents.advance(step);
    agents.transmit();
    for (const request of agents.takeRequests()) medium?.submit(request);
    agents.hear(medium?.runUntil(endOfStep(step, scenario.step)) ?? []);
    agents.router.accept(0, agents.router.takeBatches().get(0) ?? []);
    agents.deliver();
    agents.rest();
  }

  const nodes: Record<string, ScriptedNode> = {};
  const rest = noResults();
  const early = [...collectResults(agents, Infinity, true, rest)].flatMap((report) =>
    report.type === "results" ? report.logs : [],
  );
  for (const [id, lines] of [...early, ...rest.logs]) {
    const log: LogEntry[] = lines
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    const rank = log.find((entry) => entry.event === "leave")?.rank ?? file.blocks;
    const metrics = log.find((entry) => entry.event === "metrics")?.values ?? {};
    const packets = log.filter((entry) => entry.event === "packet");
    nodes[id] = { rank, decodedAt: log.find(({ event }) => event === "decoded")?.t ?? null, packets, log, metrics };
  }
  content.release();
  return nodes;
}
