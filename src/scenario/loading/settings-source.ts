// The settings files of The ONE, as a source of scenarios.
import { convert, firstSeedOf, isOneRouter, runsOf } from "../one/convert.js";
import { itemsOf, Settings } from "../one/settings.js";
import type { SettingsFiles } from "../one/settings-files.js";
import type { Override } from "./overrides.js";
import type { ListedPoints, ScenarioSource } from "./scenario-source.js";

const setsProtocol = ({ path }: Override): boolean => path.length === 1 && path[0] === "protocol";

/** `run` counts from 0, and picks an item of each list. `seed` stands in place of the settings' own. */
export function settingsSource(files: SettingsFiles, run?: number, seed?: number): ScenarioSource {
  const { name } = files;
  const common = { name, folder: process.cwd(), data: {}, locate: () => name };
  return {
    ...common,
    under(overrides) {
      const protocol = overrides.findLast(setsProtocol)?.value;
      const settings = new Settings(files, run ?? 0);
      const draft = convert(settings, protocol);
      const list = [...files.properties.values()].find((one) => settings.used.has(one.key) && itemsOf(one).length > 1);
      const advice = "This is the first run. --run N gives another, and twohop sweep gives them all";
      const ofLists = list && run === undefined ? [`${list.place}: ${list.key} is a list. ${advice}`] : [];
      const source: ScenarioSource = {
        ...common,
        data: { ...draft.keys, ...(seed !== undefined && { seed }) },
        warnings: [...draft.warnings, ...ofLists],
        locate: (path) => draft.placeOf(path) ?? name,
      };
      // A built-in router has been given its options from the settings, which the override would take away again.
      return { source, overrides: isOneRouter(protocol) ? overrides.filter((one) => !setsProtocol(one)) : overrides };
    },
    listedPoints(overrides): ListedPoints {
      const { keys, labels, seeds } = runsOf(files, overrides.findLast(setsProtocol)?.value);
      const points = labels.map((own, index) => ({
        labels: own,
        source: settingsSource(files, index, firstSeedOf(files)),
      }));
      return { keys, points, replications: seeds };
    },
  };
}
