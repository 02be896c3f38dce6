// From a scenario to what its hosts are told.
import type { Mobility } from "../mobility/mobility.js";
import { airInterface } from "../radio/air/air-interface.js";
import { fileSpecs, loadFile } from "../scenario/files/content.js";
import { DEFAULT_GROUP, isMixed, type ProtocolChoice, protocolsOf, type Scenario } from "../scenario/scenario.js";
import type { FileDescription, GroupSettings, Settings } from "./messages.js";

type Flags = Pick<Settings, "log" | "keepFiles" | "payloads" | "timeout" | "inspect" | "captured">;

const NO_BYTES = new Uint8Array(0);

function groupsOf(scenario: Scenario, protocols: readonly ProtocolChoice[]): GroupSettings[] {
  const all = {
    ...scenario.groups,
    [DEFAULT_GROUP]: scenario.groups?.[DEFAULT_GROUP] ?? { relays: true, wants: "all" },
  };
  return Object.entries(all).map(([name, { protocol, relays, buffer = null }]) => ({
    name,
    protocol: protocol ? protocols.indexOf(protocol) : 0,
    relays,
    buffer,
  }));
}

/** `contents` has each file's bytes. Call `completeSettings` once the run's nodes are known. */
export function runSettings(scenario: Scenario, flags: Flags): { settings: Settings; contents: Uint8Array[] } {
  const { seed, step, radio, content } = scenario;
  const { log, keepFiles, payloads, timeout, inspect, captured } = flags;
  const specs = fileSpecs(content);
  const contents: Uint8Array[] = [];
  const files = specs.map((spec): FileDescription => {
    const { path: _, blame: __, hosts: ___, source, ...known } = spec;
    const { sha256, bytes } =
      payloads || specs.length === 1 ? loadFile(scenario, spec) : { sha256: "", bytes: NO_BYTES };
    contents.push(payloads ? bytes : NO_BYTES);
    return { ...known, sha256, isEverywhere: source === undefined, for: [], isMessage: false };
  });
  const protocols = protocolsOf(scenario).map(({ protocol }) => protocol);
  const settings = {
    ...{ seed, step, files, namesFiles: "files" in content, measureFrom: scenario.measure?.from ?? null },
    ...{ catalogue: false, addressedGroups: [], infostations: 0 },
    ...{ air: airInterface(radio, files, payloads), protocols },
    groups: isMixed(scenario) ? groupsOf(scenario, protocols) : [],
    ...{ log, keepFiles, payloads, timeout, inspect, captured },
  };
  return { settings, contents };
}

/** Fills in what depends on the run's nodes. */
export function completeSettings(
  settings: Settings,
  { start, infostations, audiences = [] }: Pick<Mobility, "start" | "infostations" | "audiences">,
): void {
  const { files, groups } = settings;
  for (const [number, audience] of audiences.entries()) {
    files[number].for = audience.for;
    files[number].isMessage = audience.for.length > 0 && audience.startsAtVehicle;
  }
  const addressees = new Set(files.flatMap((file) => file.for));
  settings.addressedGroups = groups.map(({ name }) => name).filter((name) => addressees.has(name));
  settings.infostations = infostations;
  // How long a file lasts is left out, so that a protocol behaves the same with and without a TTL until that passes.
  settings.catalogue = files.length > 1 || files[0].at > start || audiences[0]?.isCommon === false;
}
