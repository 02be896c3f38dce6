// From a scenario to what its hosts are told. Whatever depends on there being a catalogue or groups is decided here,
// and reaches the hosts as plain data.

import type { Mobility } from "../mobility/mobility.js";
import { airInterface, CHANNELS, wireInterface } from "../radio/channels.js";
import {
  type FileSpec,
  fileSpecs,
  isMadeOnDemand,
  isPooled,
  loadFile,
  possibleLayouts,
} from "../scenario/files/content.js";
import {
  groupsOf,
  isMixed,
  isOnDemand,
  isUserCode,
  listsDownloads,
  protocolNumberOf,
  protocolsOf,
  radioNamesOf,
  radiosOf,
  requestsOf,
  type Scenario,
} from "../scenario/scenario.js";
import { wiresOf } from "../scenario/wires.js";
import type { FileDescription, Settings } from "./messages.js";

type Flags = Pick<Settings, "log" | "keepFiles" | "payloads" | "timeout" | "inspect" | "caller" | "captured">;

const NO_BYTES = new Uint8Array(0);

type Bytes = Pick<FileDescription, "sha256" | "isMadeOnDemand" | "isPooled">;

function described(spec: FileSpec, label: string | null, bytes: Bytes): FileDescription {
  const { path: _, blame: __, hosts: ___, source, ...known } = spec;
  return {
    label,
    ...known,
    ...bytes,
    encodingStream: "encoding",
    isCommon: source === undefined,
    for: [],
    isMessage: false,
    isMade: true,
  };
}

/** `contents` has the bytes of each file that hosts are sent. Call `completeSettings` once the run's nodes are known. */
export function runSettings(scenario: Scenario, flags: Flags): { settings: Settings; contents: Uint8Array[] } {
  const { log, keepFiles, payloads, timeout, inspect, caller, captured } = flags;
  const specs = fileSpecs(scenario.content);
  const isListed = "files" in scenario.content;
  const contents: Uint8Array[] = [];
  const files = specs.map((spec): FileDescription => {
    const kept = { isMadeOnDemand: isMadeOnDemand(spec, scenario), isPooled: isPooled(spec, scenario) };
    const isHashed = (payloads && !kept.isPooled) || specs.length === 1;
    const { sha256, bytes } = isHashed ? loadFile(scenario, spec) : { sha256: "", bytes: NO_BYTES };
    contents.push(payloads && !kept.isMadeOnDemand ? bytes : NO_BYTES);
    return described(spec, isListed ? spec.id : null, { sha256, ...kept });
  });
  const layouts = possibleLayouts(scenario.content);
  const radioNames = radioNamesOf(scenario);
  const protocols = protocolsOf(scenario).map(({ protocol }) => protocol);
  const areNodesAlike = !isMixed(scenario);
  // A node that owes a response must hear of the request at once.
  const hasResponses = files.some(({ answers }) => answers !== undefined);
  const settings: Settings = {
    seed: scenario.seed,
    step: scenario.step,
    files,
    radios: [
      ...radiosOf(scenario).map((radio, number) => airInterface(radio, layouts, payloads, radioNames[number])),
      ...wiresOf(scenario).map((wire) => wireInterface(wire, layouts, payloads)),
    ],
    protocols,
    // What a built-in declares holds only while all nodes and files are alike.
    mayBeOpenLoop: protocols.map((protocol) => (areNodesAlike || isUserCode(protocol)) && !hasResponses),
    mayRunAhead: areNodesAlike && radiosOf(scenario).every(({ channel }) => !CHANNELS[channel].interferes),
    groups: Object.entries(groupsOf(scenario)).map(([name, group]) => ({
      name,
      protocol: protocolNumberOf(scenario, group),
    })),
    reportsGroups: !areNodesAlike,
    listsDownloads: listsDownloads(scenario),
    logsDecodingLast: layouts.length > 1,
    measureFrom: scenario.measure?.from ?? null,
    catalogue: false,
    onlyMessages: false,
    wholeMessages: false,
    onDemand: isOnDemand(scenario),
    hasRequests: requestsOf(scenario).length > 0,
    deadline: scenario.content.deadline ?? null,
    hasOneHost: false,
    addressedGroups: [],
    infostations: 0,
    log,
    keepFiles,
    payloads,
    timeout,
    inspect,
    caller,
    captured,
  };
  return { settings, contents };
}

/** Fills in what depends on the run's nodes. */
export function completeSettings(
  settings: Settings,
  { start, infostations, audiences, generated }: Pick<Mobility, "start" | "infostations" | "audiences" | "generated">,
): void {
  const { files, groups, radios } = settings;
  for (const spec of generated)
    files.push(described(spec, spec.id, { sha256: "", isMadeOnDemand: true, isPooled: false }));
  // How long a file lasts is left out, so that a protocol behaves the same with and without a TTL until that passes.
  settings.catalogue = settings.onDemand || files.length > 1 || files[0].at > start || !audiences[0].isCommon;
  for (const [number, file] of files.entries()) {
    file.for = audiences[number].for;
    file.isMessage = file.isGenerated || (file.for.length > 0 && audiences[number].startsAtVehicle);
    file.isMade = audiences[number].isMade;
    if (settings.catalogue) file.encodingStream = `encoding ${file.id}`;
  }
  settings.onlyMessages = files.every(({ isMessage }) => isMessage);
  // Four built-in routers were released sending block by block, and keep their results wherever they could run then.
  settings.wholeMessages =
    radios.some(({ hasTurns }) => hasTurns) ||
    files.some(({ isGenerated, isForAny }, number) => isGenerated || isForAny || audiences[number].endsAtInfostation);
  const addressees = new Set(files.flatMap((file) => file.for));
  settings.addressedGroups = groups.map(({ name }) => name).filter((name) => addressees.has(name));
  settings.infostations = infostations;
}
