import type { Code } from "../coding/code.js";
import type { BuildingLoss } from "../map/buildings/obstacles.js";
import type { Place } from "../map/geometry/place.js";
import type { MapOptions } from "../map/map-keys.js";
import type { MovementChoice } from "../movement/models.js";
import type { Span } from "../movement/parts/span.js";
import type { Backhaul, CacheChoice, Cellular, Requests } from "./network.js";
import type { KeyPath } from "./problems.js";

export interface VelocityClass {
  velocity: number;
  /** A weight; the shares of all classes need not sum to 1. */
  share: number;
}

export type Speeds = { min: number; max: number; reverseShare: number } & (
  | { distribution: "uniform" }
  | { distribution: "normal"; mean: number; deviation: number }
);

export interface ListedVehicle {
  id: string;
  enter: number;
  velocity: number;
}

export type PoissonTraffic = { rate: number } & ({ classes: VelocityClass[] } | { speeds: Speeds });

/** Where an infostation of a trace is: at a node, by its id, or at a place. */
export type Site = string | Place;

export interface Road<Position = number> {
  length: number;
  rampSpeed: number;
  infostations: Position[];
  /** Where any infostation has a range of its own: that of each. */
  infostationRanges?: number[];
  /** Where any has a name of its own: that of each. One that is a node of a trace keeps that node's. */
  infostationIds?: string[];
}

export const TRACE_FORMATS = [
  "sumo-fcd",
  "sumo-csv",
  "ns2",
  "table",
  "ngsim",
  "highd",
  "one-movement",
  "one-contacts",
  "sumo",
  "bonnmotion",
  "gpx",
  "wkt",
  "cabspotting",
  "t-drive",
  "geolife",
  "rome",
  "porto",
  "pneuma",
  "contacts",
  "haggle",
  "sociopatterns",
  "contact-plan",
] as const;
export const POSITION_UNITS = ["m", "km", "ft", "mi", "degrees"] as const;
export const TIME_UNITS = ["ns", "us", "ms", "s", "min", "h", "d", "hhmmss"] as const;

export type TraceFormat = (typeof TRACE_FORMATS)[number];
export type PositionUnit = (typeof POSITION_UNITS)[number];
export type TimeUnit = (typeof TIME_UNITS)[number];
export type ColumnRole =
  "id" | "time" | "date" | "x" | "y" | "z" | "longitude" | "latitude" | "position" | "a" | "b" | "start" | "end";

/** In m/s: the default of a trace's `maxSpeed`. */
export const TOP_SPEED = 100;

/** What is left out is taken from the file. */
export interface TraceOptions {
  /** A file, a folder or a pattern, or a list of them. */
  file: string | string[];
  format?: TraceFormat;
  activity?: string;
  encoding?: string;
  columns?: Partial<Record<ColumnRole, string | number>>;
  units?: PositionUnit;
  timeUnit?: TimeUnit;
  frameRate?: number;
  decimal?: "point" | "comma";
  dates?: "day-first" | "month-first" | "year-first";
  duplicates?: "refuse" | "first";
  ids?: "shared" | "per-file";
  maxGap?: number;
  maxSpeed: number;
  start?: number;
  end?: number;
  area?: [Place, Place];
  /** Where the files are that a SUMO configuration names by an absolute path or a variable, by how it writes them. */
  sumoFiles?: Record<string, string>;
}

export type LinkWindow = "range" | "approach";

export const CHANNEL_NAMES = ["ideal", "shared", "802.11p", "exclusive"] as const;
export type ChannelName = (typeof CHANNEL_NAMES)[number];

/** Those of 802.11p. */
export const BIT_RATES = [3e6, 4.5e6, 6e6, 9e6, 12e6, 18e6, 24e6, 27e6] as const;
export type BitRate = (typeof BIT_RATES)[number];

/** `referenceLoss` is in dB at 1 m. Without `nakagami` there is no fading, and `shadowing` is a deviation in dB. */
export type Propagation =
  "disc" | { model: "log-distance"; exponent: number; referenceLoss: number; nakagami?: number; shadowing?: number };

/** Plain 802.11, or one of the four access classes of 802.11p. */
export const ACCESS_CLASSES = ["dcf", "voice", "video", "best-effort", "background"] as const;
export type AccessClass = (typeof ACCESS_CLASSES)[number];

interface RadioBase {
  range: number;
  window: LinkWindow;
  loss: number;
  /** Whether control messages and headers take airtime. By default they do. */
  control?: "airtime" | "free";
  /** Whether a whole message is on the air until the end of a step. */
  roundToStep?: boolean;
  /** Which of its two ends' ranges a link has. By default it has the larger. */
  ranges?: "larger" | "smaller";
  /** What the map's buildings do to it. By default they do nothing. */
  buildings?: "ignore" | "block" | BuildingLoss;
}

/** The radio that is followed frame by frame. */
export interface FrameRadio extends RadioBase {
  channel: "802.11p";
  bitRate: BitRate;
  /** In dBm. */
  power: number;
  propagation: Propagation;
  /** In dBm. src/radio/air/phy.ts has their defaults. */
  sensitivity?: number;
  noise?: number;
  access?: AccessClass;
}

export type Radio =
  | (RadioBase & { channel: Exclude<ChannelName, FrameRadio["channel"]> } & (
        | { packetRate: number }
        | { bitRate: number }
      ))
  | FrameRadio;

/** The name of the radio that the key `radio` describes. */
export const MAIN_RADIO_NAME = "main";

/** The name that stands for every infostation, unless a group or a node is called so. */
export const ALL_INFOSTATIONS = "infostations";

/** Ids, patterns and groups. With `any`, it is enough that one of those nodes gets the file. */
export type Addressees = string[] | { any: string[] };

/** Makes messages from the seed. It has either the time from one to the next, or the `rate` of a Poisson process. */
export type MessageGenerator = ({ every: Span } | { rate: number }) & {
  size: Span;
  /** Default: all vehicles. */
  from?: string[];
  to?: Addressees;
  start?: number;
  end?: number;
  each: boolean;
  ttl?: number;
  prefix: string;
};

/** One of several files. `source` and `for` hold ids, patterns and groups. */
export type FileChoice = ({ file: string } | { size: number }) & {
  id: string;
  source?: string[];
  for?: Addressees;
  at?: number;
  ttl?: number;
  popularity?: number;
};

/** The id of the file that `content.size` or `content.file` gives. */
export const SOLE_FILE = "file";

/** Files of one size. The popularity of the nth is n to the power of minus `zipf`. */
export interface Catalogue {
  count: number;
  size: number;
  zipf: number;
}

/** `files` may be the path of a table, or of The ONE's events. `ttl` is for those that have none of their own. */
export type Content = (
  | { file: string }
  | { size: number }
  | { files: FileChoice[] | Catalogue | string; messages?: MessageGenerator[]; ttl?: number }
) & {
  blockSize: number;
  code: Code;
  /** Those of each vehicle whose group `wants` requests, and has none of its own. */
  requests?: Requests;
  /** For whatever is wanted without a deadline of its own. */
  deadline?: number;
};

export const DROP_POLICIES = ["oldest", "newest", "random"] as const;

export interface BufferChoice {
  size: number;
  drop: (typeof DROP_POLICIES)[number];
}

/** The group of every vehicle that no other has. */
export const DEFAULT_GROUP = "default";

export interface Group {
  share?: number;
  ids?: string[];
  types?: string[];
  /** How many nodes of its own it has, where movement is generated. */
  count?: number;
  /** With this, those nodes are hosts as in The ONE, and are called this and their number. */
  prefix?: string;
  /** Default: that of `traffic`. */
  movement?: MovementChoice;
  protocol?: ProtocolChoice;
  range?: number;
  /** That of its main radio. */
  access?: AccessClass;
  /** The names of its radios. Default: the main one. */
  radios?: string[];
  relays: boolean;
  wants: "all" | "none" | "requests" | string[] | number;
  requests?: Requests;
  /** With false, its vehicles have no cellular link. */
  cellular?: boolean;
  buffer?: BufferChoice;
}

/** A program, and the folder in which it starts. */
export interface ProgramChoice {
  command: string | string[];
  folder: string;
}

/** A built-in's name, a file's path, or a program. */
export type ProtocolChoice = ({ name: string } | ProgramChoice) & {
  /** What it reads besides its source: files, folders and patterns. */
  files?: string[];
  options: Record<string, unknown>;
};

export function isProtocolFile(name: string): boolean {
  return /[/\\]|\.\w+$/.test(name);
}

/** The name of the protocol in a run whose classes were given to `twohop.emulate`, in Python. */
export const CALLERS_PROTOCOL = "python-classes";

export const isCallers = (protocol: ProtocolChoice): boolean =>
  "name" in protocol && protocol.name === CALLERS_PROTOCOL;

/** Whether the protocol is the user's own code, and not a built-in. */
export function isUserCode(protocol: ProtocolChoice): boolean {
  return "command" in protocol || isProtocolFile(protocol.name) || isCallers(protocol);
}

export const REPORT_TYPES = [
  "MessageStatsReport",
  "DeliveredMessagesReport",
  "CreatedMessagesReport",
  "ContactTimesReport",
  "ConnectivityONEReport",
] as const;

/** A report in the layout of The ONE. */
export interface ReportChoice {
  type: (typeof REPORT_TYPES)[number];
  file: string;
  warmup?: number;
  precision?: number;
  granularity?: number;
}

export interface Reports {
  name: string;
  write: ReportChoice[];
}

interface ScenarioBase {
  seed: number;
  duration: number;
  step: number;
  radio: Radio;
  /** Further radios, by name. */
  radios?: Record<string, Radio>;
  /** With `at`, they are spread over the map, and `road.infostations` is empty. */
  infostations?: { at?: { count: number }; radios?: string[]; backhaul?: Backhaul; cache?: CacheChoice };
  cellular?: Cellular;
  content: Content;
  protocol: ProtocolChoice;
  groups?: Record<string, Group>;
  /** Downloads and a protocol's own measures count from this time. */
  measure?: { from: number };
  reports?: Reports;
}

export interface HighwayScenario extends ScenarioBase {
  road: Road;
  traffic: PoissonTraffic | { vehicles: ListedVehicle[] };
}

interface PlaneScenario extends ScenarioBase {
  road: Road<Site>;
  map?: MapOptions;
}

export interface TraceScenario extends PlaneScenario {
  traffic: { trace: TraceOptions };
}

export interface GeneratedScenario extends PlaneScenario {
  /** Without a `warmup`, the run starts in the steady state. */
  traffic: { count: number; movement: MovementChoice; warmup?: number };
}

/** A valid scenario with every default filled in, in metres, seconds, bytes and bits a second. Paths are absolute. */
export type Scenario = HighwayScenario | TraceScenario | GeneratedScenario;

export function isTraced(scenario: Scenario): scenario is TraceScenario {
  return "trace" in scenario.traffic;
}

export function isGenerated(scenario: Scenario): scenario is GeneratedScenario {
  return "movement" in scenario.traffic;
}

export function isHighway(scenario: Scenario): scenario is HighwayScenario {
  return !isTraced(scenario) && !isGenerated(scenario);
}

/** Whether its nodes or files may differ from each other. Its results are then also given by group. */
export function isMixed(scenario: Scenario): boolean {
  return scenario.groups !== undefined || scenario.road.infostationRanges !== undefined || listsDownloads(scenario);
}

/** Whether it has requests, deadlines, or a network behind the road. */
function isTimed(scenario: Scenario): boolean {
  return isOnDemand(scenario) || scenario.cellular !== undefined || scenario.content.deadline !== undefined;
}

/** Whether its results have a row for each download. */
export const listsDownloads = (scenario: Scenario): boolean => "files" in scenario.content || isTimed(scenario);

/** Each key that makes requests, with its path. */
export function requestsOf({
  content,
  groups = {},
}: Scenario): { requests: Requests; path: KeyPath; group?: string }[] {
  const ofGroups = Object.entries(groups).flatMap(([group, { requests }]) =>
    requests === undefined ? [] : [{ requests, path: ["groups", group, "requests"], group }],
  );
  const { requests } = content;
  return requests === undefined ? ofGroups : [{ requests, path: ["content", "requests"] }, ...ofGroups];
}

/** Whether vehicles ask infostations for files, and those send what is asked for. */
export function isOnDemand(scenario: Scenario): boolean {
  return scenario.infostations?.backhaul !== undefined || requestsOf(scenario).length > 0;
}

/** The scenario's radios. A radio's number is its place in this list, and the main radio is the first. */
export function radiosOf({ radio, radios = {} }: Scenario): Radio[] {
  return [radio, ...Object.values(radios)];
}

export const heedsBuildings = ({ buildings = "ignore" }: Radio): boolean => buildings !== "ignore";

/** In the order of `radiosOf`. */
export function radioNamesOf({ radios = {} }: Scenario): string[] {
  return [MAIN_RADIO_NAME, ...Object.keys(radios)];
}

/** Where the scenario has the keys of the radio with this name. */
export const radioKey = (name: string): KeyPath => (name === MAIN_RADIO_NAME ? ["radio"] : ["radios", name]);

export function generatorsOf(content: Content): MessageGenerator[] {
  return ("files" in content && content.messages) || [];
}

/** The scenario's groups by name. The default group is always among them. */
export function groupsOf({ groups, content }: Scenario): Record<string, Group> {
  const wants = content.requests === undefined ? "all" : "requests";
  return { ...groups, [DEFAULT_GROUP]: groups?.[DEFAULT_GROUP] ?? { relays: true, wants } };
}

/** The place of a group's protocol in the list that `protocolsOf` gives. */
export function protocolNumberOf(scenario: Scenario, group: Group): number {
  return group.protocol ? protocolsOf(scenario).findIndex(({ protocol }) => protocol === group.protocol) : 0;
}

/** The scenario's own protocol, and then those of its groups, each with its key. */
export function protocolsOf({ protocol, groups = {} }: Scenario): { protocol: ProtocolChoice; path: KeyPath }[] {
  const others = Object.entries(groups).flatMap(([name, group]) =>
    group.protocol ? [{ protocol: group.protocol, path: ["groups", name, "protocol"] }] : [],
  );
  return [{ protocol, path: ["protocol"] }, ...others];
}

export const hasUserCode = (scenario: Scenario): boolean =>
  protocolsOf(scenario).some(({ protocol }) => isUserCode(protocol));

export const programsOf = (scenario: Scenario): ProgramChoice[] =>
  protocolsOf(scenario).flatMap(({ protocol }) => ("command" in protocol ? [protocol] : []));

/** With other options for each protocol, in the order of `protocolsOf`. */
export function withOptions(scenario: Scenario, options: readonly Record<string, unknown>[]): Scenario {
  const filled = structuredClone(scenario);
  for (const [index, { protocol }] of protocolsOf(filled).entries()) protocol.options = options[index];
  return filled;
}

/** That of the files and messages which have none of their own. */
export function usualTtlOf(content: Content): number | undefined {
  return "files" in content ? content.ttl : undefined;
}
