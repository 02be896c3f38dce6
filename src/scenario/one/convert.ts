// Turns the settings of one run of The ONE into a scenario.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { Draft } from "./draft.js";
import { addBlockSize, addMessages, eventSourcesOf, sortEventFiles } from "./events.js";
import { addGroups, type HostGroup, hostGroupsOf } from "./host-groups.js";
import { addRadioForEvents, addRadios, interfacesOf, rangeOf } from "./interfaces.js";
import { addMovement } from "./movement.js";
import { addReports } from "./reports.js";
import { addRouter, ROUTERS } from "./routers.js";
import { itemsOf, numberIn, type Setting, Settings } from "./settings.js";
import type { SettingsFiles } from "./settings-files.js";
import { unreadWarnings, unsupportedSettings } from "./unsupported.js";

const SEED = "MovementModel.rngSeed";

/** Whether this protocol is a built-in that takes its options from the settings. */
export const isOneRouter = (protocol: unknown): protocol is string =>
  [...ROUTERS.values()].includes(protocol as string);

function addLinks(contacts: Setting | undefined, groups: readonly HostGroup[], settings: Settings, draft: Draft): void {
  const byRange = settings.get("Scenario.simulateConnections");
  if (!contacts) {
    if (!byRange.isTrue) throw byRange.refuse("is false and no event file has CONN events, so there would be no link");
    addMovement(groups, settings, draft);
    addRadios(groups, settings, draft);
    return;
  }
  if (byRange.isTrue && groups.flatMap(interfacesOf).some((name) => rangeOf(name, settings).number > 0))
    throw byRange.refuse(`twohop cannot mix links by range with the CONN events of ${contacts.key}. Set this to false`);
  draft.set(["traffic", "trace"], { file: contacts.file, format: "one-contacts" }, contacts);
  addRadioForEvents(groups, settings, draft);
}

/** `protocol` is what the user has chosen in place of the settings' router, if anything. */
export function convert(settings: Settings, protocol: unknown): Draft {
  const draft = new Draft();
  const groups = hostGroupsOf(settings);
  const events = eventSourcesOf(settings);
  const { contacts, messages } = sortEventFiles(events.files);
  const study = { groups, events, hasOwnProtocol: protocol !== undefined, hasContactEvents: contacts !== undefined };
  const causes = unsupportedSettings(study, settings);
  if (causes.length > 0) throw new InputError(causes.join("\n"));

  const seed = settings.find(SEED);
  draft.set(["seed"], seed?.number ?? 0, seed);
  draft.set(["duration"], settings.get("Scenario.endTime").number, settings.get("Scenario.endTime"));
  draft.set(["step"], settings.get("Scenario.updateInterval").number, settings.get("Scenario.updateInterval"));
  addGroups(groups, draft);
  addLinks(contacts, groups, settings, draft);
  addMessages({ generators: events.generators, file: messages }, groups, settings, draft);
  addBlockSize(events.generators, groups, settings, draft);
  const router = protocol ?? ROUTERS.get(groups[0].get("router").text);
  if (isOneRouter(router)) addRouter(router, groups, settings, draft);
  addReports(settings, draft);
  draft.warnings.push(...settings.files.warnings, ...unreadWarnings(study, settings));
  return draft;
}

/** The runs that the lists in a study's settings make. */
export interface Runs {
  /** The settings that have lists, apart from the seed. */
  keys: string[];
  /** For each run, the value of each of those. */
  labels: (string | number)[][];
  /** How many seeds the settings list, if they list any. */
  seeds: number | undefined;
}

const greatestDivisor = (one: number, other: number): number =>
  other === 0 ? one : greatestDivisor(other, one % other);

/** Run n takes item n of every list, and a list starts again after its end. Only the lists that matter are counted. */
export function runsOf(files: SettingsFiles, protocol: unknown): Runs {
  const lists = new Map<string, string[]>();
  let count = 1;
  for (let run = 0; run < count; run++) {
    const settings = new Settings(files, run);
    convert(settings, protocol);
    for (const [key, property] of files.properties) {
      const items = itemsOf(property);
      if (!settings.used.has(key) || items.length < 2) continue;
      lists.set(key, items);
      if (key !== SEED) count *= items.length / greatestDivisor(count, items.length);
      if (count > LIMITS.sweepPoints)
        throw new InputError(`${property.place}: the lists make over ${LIMITS.sweepPoints} runs, which is the limit`);
    }
  }
  const seeds = lists.get(SEED)?.length;
  lists.delete(SEED);
  const labelOf = (text: string): string | number => (Number.isNaN(numberIn(text)) ? text : numberIn(text));
  const labels = Array.from({ length: count }, (_, run) =>
    Array.from(lists.values(), (items) => labelOf(items[run % items.length])),
  );
  return { keys: [...lists.keys()], labels, seeds };
}

/** Every point of a sweep has the seed of the first run, so that they all have the same movement. */
export const firstSeedOf = (files: SettingsFiles): number => new Settings(files, 0).find(SEED)?.number ?? 0;
