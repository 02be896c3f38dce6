// Finds the settings that would change The ONE's result, and that twohop cannot follow.
import { firstFew } from "../../base/numbers.js";
import { type EventSources, GENERATOR } from "./events.js";
import type { HostGroup } from "./host-groups.js";
import { interfacesOf } from "./interfaces.js";
import { EXTERNAL_MOVEMENT, MOVEMENT_MODELS } from "./movement.js";
import { ROUTERS } from "./routers.js";
import type { Setting, Settings } from "./settings.js";

const INTERFACE_TYPE = "SimpleBroadcastInterface";

type Refusal = [key: string, what: string, isInForce?: (setting: Setting) => boolean];

const isAboveZero = ({ number }: Setting): boolean => number > 0;

const OF_GROUPS: Refusal[] = [
  ["initialEnergy", "model of energy"],
  ["nrofApplications", "applications", isAboveZero],
  ["deleteDelivered", "such option for its routers", ({ isTrue }) => isTrue],
  ["mtaPolicy", "policies for accepting messages"],
  ["activeTimes", "hosts that are active only at times"],
  ["activePeriods", "hosts that are active only at times"],
  ["net.activeTimes", "radios that are active only at times"],
  ["net.activePeriods", "radios that are active only at times"],
  ["net.scanInterval", "scanning: a link opens as soon as two nodes are in range", isAboveZero],
];

function unknown(setting: Setting, kind: string, known: readonly string[], advice = ""): string[] {
  if (known.includes(setting.text)) return [];
  return [setting.remark(`twohop has no ${kind} ${setting.text}. It has ${known.join(", ")}${advice}`)];
}

function routerCauses(groups: readonly HostGroup[]): string[] {
  const routers = groups.map(({ get }) => get("router"));
  const advice = ". Pass --protocol with one of twohop's, or with a router of your own";
  const causes = routers.flatMap((router) => unknown(router, "router", [...ROUTERS.keys()], advice));
  const other = routers.find(({ text }) => text !== routers[0].text);
  if (causes.length > 0 || !other) return causes;
  return [other.remark(`in twohop, ${other.text} and ${routers[0].text} would not relay for each other${advice}`)];
}

export interface Study {
  groups: readonly HostGroup[];
  events: EventSources;
  /** Whether the user has chosen a protocol in place of the settings' router. */
  hasOwnProtocol: boolean;
  /** Whether the links come from events, so that movement and ranges do not matter. */
  hasContactEvents: boolean;
}

/** One line for each. */
export function unsupportedSettings(
  { groups, events, hasOwnProtocol, hasContactEvents }: Study,
  settings: Settings,
): string[] {
  const once = settings.find("Optimization.simulateConnectionsOnce");
  const ofGroup = (group: HostGroup): string[] => [
    ...(hasContactEvents
      ? []
      : unknown(group.get("movementModel"), "movement model", [...MOVEMENT_MODELS.keys(), EXTERNAL_MOVEMENT])),
    ...interfacesOf(group).flatMap(({ text }) => unknown(settings.get(`${text}.type`), "interface", [INTERFACE_TYPE])),
    ...OF_GROUPS.flatMap(([key, what, isInForce = () => true]) => {
      const setting = group.find(key);
      return setting && isInForce(setting) ? [setting.remark(`twohop has no ${what}`)] : [];
    }),
  ];
  const causes = [
    ...(hasOwnProtocol ? [] : routerCauses(groups)),
    ...groups.flatMap(ofGroup),
    ...events.generators.flatMap((section) => unknown(settings.get(`${section}.class`), "generator", [GENERATOR])),
    ...(once?.isTrue ? [once.remark("twohop finds links throughout a run")] : []),
  ];
  return [...new Set(causes)];
}

/** What The ONE reads in some studies, and what changes no result. */
const HARMLESS = new RegExp(
  `^(${[
    "Scenario\\.name",
    "MovementModel\\.(worldSize|warmup)",
    "Optimization\\.(cellSizeMult|realtime|connectionAlg)",
    "Events\\d+\\.(class|nrofPreload|interval|size|hosts|tohosts|time|prefix)",
    "Group\\d*\\.(router|sendQueue|msgTtl|groupID|movementModel|speed|waitTime|okMaps|pois|nodeLocation)",
    "Group\\d*\\.(route(File|Type|FirstStop)|(interface|application)\\d+)",
    ".*\\.transmit(Range|Speed)",
  ].join("|")})$`,
);

/**
 * Warns of the keys that nothing has asked for, in the sections that this run uses. The ONE passes over those too, but
 * a changed copy of it may not. Call it after the conversion.
 */
export function unreadWarnings({ groups, events, hasOwnProtocol }: Study, settings: Settings): string[] {
  const order = settings.find("Optimization.randomizeUpdateOrder");
  const sections = new Set([
    ...["Scenario", "Group", "MovementModel", "Optimization", ...events.generators],
    ...groups.flatMap((group) => [group.section, ...interfacesOf(group).map(({ text }) => text)]),
    ...(hasOwnProtocol ? [] : [groups[0].get("router").text]),
  ]);
  const unread = [...settings.files.properties.values()].filter(
    ({ key }) => sections.has(key.split(".")[0]) && !settings.asked.has(key) && !HARMLESS.test(key),
  );
  const keys = firstFew(unread.map(({ key }) => key));
  return [
    ...(order?.isTrue === false ? [order.remark("twohop breaks ties between hosts at random all the same")] : []),
    ...unread
      .slice(0, 1)
      .map(
        ({ place }) =>
          `${place}: these settings have no effect, and The ONE as published would not read them here either: ${keys}`,
      ),
  ];
}
