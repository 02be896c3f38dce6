// Runs a protocol over links that a test lays down, in this process, with no socket.

import { checkOptions } from "../../../src/base/option-names.js";
import { Fleet } from "../../../src/content/fleet.js";
import type { NodePlan } from "../../../src/mobility/mobility.js";
import { withWires } from "../../../src/mobility/wired.js";
import { Arbiter } from "../../../src/radio/exclusive/arbiter.js";
import { Media } from "../../../src/radio/media.js";
import type { LogEntry } from "../../../src/results/log-entry.js";
import type { DownloadRow } from "../../../src/results/rows.js";
import { downloadsOf, lastDecoding } from "../../../src/results/tally/download-rows.js";
import { verifyDownloads } from "../../../src/results/tally/verification.js";
import { hasSignalModel, rulesOfWritten } from "../../../src/scenario/channel-rules.js";
import { type LoadedScenario, loadScenario } from "../../../src/scenario/loading/load.js";
import { overridesOf } from "../../../src/scenario/loading/overrides.js";
import { readScenario } from "../../../src/scenario/loading/source.js";
import { under } from "../../../src/scenario/problems.js";
import { protocolsOf, radiosOf, type Scenario } from "../../../src/scenario/scenario.js";
import { linkGranter } from "../../../src/wire/grants.js";
import { type CacheReport, type NodeReport, noResults } from "../../../src/wire/messages.js";
import { completeSettings, runSettings } from "../../../src/wire/run-settings.js";
import { type LoadedProtocol, runContext } from "../../agent/run-context.js";
import { resolveOptions } from "../../api/options.js";
import type { Protocol } from "../../api/protocol.js";
import { reviewer } from "../../api/review.js";
import * as builtIns from "../../protocols/protocols.js";
import { AgentSet } from "../agent-set.js";
import { collectResults } from "../collect-results.js";
import { loadProtocol } from "../loading/load-protocol.js";
import { contactsOf, itinerariesOf, type ScriptedLink, type ScriptOptions, spanOf } from "./script.js";

export interface ScriptedNode {
  /** This and `decodedAt` are of all the files that the node wants. */
  rank: number;
  decodedAt: number | null;
  /** The `packet` entries of its log. */
  packets: Extract<LogEntry, { event: "packet" }>[];
  log: LogEntry[];
  /** The total of each of its counts, and the mean of what it observed. */
  metrics: Record<string, number>;
  /** With `content.files`: of each file that it wants, by the file's id. Of several requests for one, the last. */
  downloads?: Record<string, DownloadRow>;
  /** Of an infostation with a backhaul. */
  cache?: CacheReport;
}

const OPTIONS = ["blocks", "packetRate", "options", "set", "nodes", "start", "end", "onWarning"];

/** On a disc, nodes hear those that the script links them with. */
function mediaFor(scenario: Scenario): Media {
  const { seed, step, radio } = scenario;
  const positions = hasSignalModel(radio) && radio.propagation !== "disc" ? "tracks" : "none";
  return new Media(radiosOf(scenario), step, { seed, positions });
}

function scenarioFor(protocol: Protocol | string, script: ScriptOptions): LoadedScenario {
  const { blocks = 100, packetRate = 10, options = {} } = script;
  const hasFixedBitRates = rulesOfWritten(script.set?.["radio.channel"])?.bitRates !== undefined;
  const radio = script.packetRate === undefined && hasFixedBitRates ? {} : { packetRate };
  const loaded = loadScenario(readScenario({ radio, content: { size: 1024 * blocks } }), overridesOf(script.set));
  // A user's definition counts as a file would, so groups that run a built-in do not exchange messages with it.
  const isBuiltIn = Object.values(builtIns).includes(protocol as builtIns.BuiltIn);
  const name = typeof protocol === "string" ? protocol : `${isBuiltIn ? "" : "./"}${protocol.name}`;
  return { ...loaded, scenario: { ...loaded.scenario, protocol: { name, options } } };
}

async function loadAll(
  { scenario, refuse }: LoadedScenario,
  first: Protocol | string,
  hasInfostations: boolean,
  warn: (message: string) => void,
): Promise<LoadedProtocol[]> {
  const loaded: LoadedProtocol[] = [];
  for (const { protocol, path } of protocolsOf(scenario)) {
    if ("command" in protocol) throw refuse([{ path, message: "scriptLinks() starts no program. Use run()" }]);
    const definition = loaded.length === 0 && typeof first !== "string" ? first : await loadProtocol(protocol.name);
    const { options, problems } = resolveOptions(definition, protocol.options);
    if (problems.length > 0) throw refuse(under(path, problems));
    loaded.push({ definition, options, review: reviewer(definition, loaded.length === 0 && hasInfostations, warn) });
  }
  return loaded;
}

/** Runs agents that are all on host 0 until none has work left. */
export function runInProcess(agents: AgentSet, media: Media): void {
  const arbiter = new Arbiter(agents.settings.seed, agents.settings.step);
  agents.sleep();
  for (let step = agents.nextStep; step < Infinity; step = agents.nextStep) {
    agents.advance(step);
    agents.takeTurns(arbiter.run(step, agents.turnRequests()));
    agents.transmit();
    agents.hear(media.run(step, [agents.takeRequests()]));
    agents.router.accept(0, agents.router.takeBatches().get(0) ?? []);
    agents.deliver();
    agents.sleep();
  }
}

/** Returns what became of each node. `protocol` is a definition, a built-in's name or a file's absolute path. */
export async function scriptLinks(
  protocol: Protocol | string,
  links: readonly ScriptedLink[],
  script: ScriptOptions = {},
): Promise<Record<string, ScriptedNode>> {
  const warn = checkOptions("scriptLinks", script, OPTIONS);
  const loaded = scenarioFor(protocol, script);
  const { settings, contents } = runSettings(loaded.scenario, {
    log: "packets",
    keepFiles: false,
    payloads: true,
    timeout: Infinity,
  });
  const { start, end } = spanOf(links, script);
  const itineraries = itinerariesOf(links, start, end, script.nodes ?? {});
  const fleet = new Fleet(loaded, () => itineraries);
  const scripted = itineraries.map((node): NodePlan => ({ ...node, ...fleet.equip(node, node.number) }));
  const events = [...withWires(scripted, loaded.scenario, fleet, start)];
  const nodes = events.filter((event) => "role" in event);
  const plans = new Map(nodes.map((plan) => [plan.id, plan]));
  for (const warning of fleet.warnings) warn(warning);
  const infostations = nodes.filter(({ kind }) => kind === "infostation").length;
  completeSettings(settings, { start, infostations, audiences: fleet.audiences, generated: fleet.generated });
  const protocols = await loadAll(loaded, protocol, infostations > 0, warn);

  const context = runContext(settings, protocols);
  const agents = new AgentSet(context);
  const names = nodes.map(({ number, id }): [number, string] => [number, id]);
  const contacts = [...events.filter((event) => event.kind === "contact"), ...contactsOf(links, plans)];
  const all = { nodes, legs: [], grants: contacts.map(linkGranter(settings, () => 0)), names, end };
  const media = mediaFor(loaded.scenario);
  context.sources.add([...contents.entries()].filter(([file]) => !settings.files[file].isMadeOnDemand));
  media.add(all);
  agents.add(all);
  runInProcess(agents, media);

  const results = noResults();
  const early = [...collectResults(agents, Infinity, true, results)].flatMap((report) =>
    report.type === "results" ? report.logs : [],
  );
  const reports = new Map(results.nodes.map((report) => [report.node, report]));
  context.sources.release();
  const entries = [...early, ...results.logs].map(([id, lines]): [string, ScriptedNode] => {
    const plan = plans.get(id) as NodePlan;
    const log: LogEntry[] = lines
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    const report = reports.get(plan.number) as NodeReport;
    verifyDownloads(settings, plan, report);
    const rows = plan.kind === "vehicle" ? downloadsOf(settings, plan, report) : [];
    const node = {
      rank: log.findLast((entry) => "rank" in entry)?.rank ?? settings.files[0].blocks,
      decodedAt: lastDecoding(rows),
      packets: log.filter((entry) => entry.event === "packet"),
      log,
      metrics: log.find((entry) => entry.event === "metrics")?.values ?? {},
      ...(settings.listsDownloads && { downloads: Object.fromEntries(rows.map((row) => [row.file, row])) }),
      ...(report.cache && { cache: report.cache }),
    };
    return [id, node];
  });
  return Object.fromEntries(entries);
}
