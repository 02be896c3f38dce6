// From a scenario to what its hosts are told. Whatever depends on there being a catalogue or groups is decided here,
// and reaches the hosts as plain data.
import type { Mobility } from "../mobility/mobility.js";
import { airInterface, CHANNELS } from "../radio/channels.js";
import { fileSpecs, loadFile } from "../scenario/files/content.js";
import {
  groupsOf,
  isMixed,
  isUserCode,
  protocolNumberOf,
  protocolsOf,
  radiosOf,
  type Scenario,
} from "../scenario/scenario.js";
import type { FileDescription, Settings } from "./messages.js";

type Flags = Pick<Settings, "log" | "keepFiles" | "payloads" | "timeout" | "inspect" | "captured">;

const NO_BYTES = new Uint8Array(0);

/** `contents` has each file's bytes. Call `completeSettings` once the run's nodes are known. */
export function runSettings(scenario: Scenario, flags: Flags): { settings: Settings; contents: Uint8Array[] } {
  const { log, keepFiles, payloads, timeout, inspect, captured } = flags;
  const specs = fileSpecs(scenario.content);
  const isListed = "files" in scenario.content;
  const contents: Uint8Array[] = [];
  const files = specs.map((spec): FileDescription => {
    const { path: _, blame: __, hosts: ___, source, ...known } = spec;
    const { sha256, bytes } =
      payloads || specs.length === 1 ? loadFile(scenario, spec) : { sha256: "", bytes: NO_BYTES };
    contents.push(payloads ? bytes : NO_BYTES);
    return {
      ...known,
      sha256,
      label: isListed ? spec.id : null,
      encodingStream: "encoding",
      isCommon: source === undefined,
      for: [],
      isMessage: false,
    };
  });
  const protocols = protocolsOf(scenario).map(({ protocol }) => protocol);
  const areNodesAlike = !isMixed(scenario);
  // A node that owes a response must hear of the request at once.
  const hasResponses = files.some(({ answers }) => answers !== undefined);
  const settings: Settings = {
    seed: scenario.seed,
    step: scenario.step,
    files,
    radios: radiosOf(scenario).map((radio) => airInterface(radio, files, payloads)),
    protocols,
    // What a built-in declares holds only while all nodes and files are alike.
    mayBeOpenLoop: protocols.map((protocol) => (areNodesAlike || isUserCode(protocol)) && !hasResponses),
    mayRunAhead: areNodesAlike && radiosOf(scenario).every(({ channel }) => !CHANNELS[channel].interferes),
    groups: Object.entries(groupsOf(scenario)).map(([name, group]) => ({
      name,
      protocol: protocolNumberOf(scenario, group),
    })),
    reportsGroups: !areNodesAlike,
    logsDecodingLast: files.length > 1,
    measureFrom: scenario.measure?.from ?? null,
    catalogue: false,
    addressedGroups: [],
    infostations: 0,
    log,
    keepFiles,
    payloads,
    timeout,
    inspect,
    captured,
  };
  return { settings, contents };
}

/** Fills in what depends on the run's nodes. */
export function completeSettings(
  settings: Settings,
  { start, infostations, audiences }: Pick<Mobility, "start" | "infostations" | "audiences">,
): void {
  const { files, groups } = settings;
  // How long a file lasts is left out, so that a protocol behaves the same with and without a TTL until that passes.
  settings.catalogue = files.length > 1 || files[0].at > start || !audiences[0].isCommon;
  for (const [number, file] of files.entries()) {
    file.for = audiences[number].for;
    file.isMessage = file.for.length > 0 && audiences[number].startsAtVehicle;
    if (settings.catalogue) file.encodingStream = `encoding ${file.id}`;
  }
  const addressees = new Set(files.flatMap((file) => file.for));
  settings.addressedGroups = groups.map(({ name }) => name).filter((name) => addressees.has(name));
  settings.infostations = infostations;
}
