// Gives each node of a mixed scenario its group, its range, and the files that it has and wants.
import { randomStream } from "../base/random.js";
import { suggestion } from "../base/suggestion.js";
import { hostFinder } from "../content/one-hosts.js";
import { Presence } from "../content/presence.js";
import { unmadeWarnings } from "../content/unmade.js";
import { Urn } from "../content/urn.js";
import { type FileSpec, fileSpecs } from "../scenario/files/content.js";
import { isPattern, matcher } from "../scenario/ids.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import { DEFAULT_GROUP, type Group, type Problem, type Scenario } from "../scenario/scenario.js";
import type { Audience, NodeKind, NodePlan } from "./mobility.js";

export interface Identity {
  id: string;
  kind: NodeKind;
  start: number;
  /** An infostation has none, and stays until the last vehicle leaves. */
  leave?: number;
  /** In SUMO. */
  type?: string;
  /** Other names that a trace has for it. */
  aliases?: readonly string[];
  /** Its number in The ONE. */
  host?: string;
}

/** Makes the fleet of a run's nodes. */
export type Enlist = (list: () => Identity[]) => Fleet;

interface KnownNodes {
  all: Identity[];
  byName: Map<string, Identity>;
  /** The node that The ONE's events mean by a host. */
  hostCalled(written: string): Identity | undefined;
  infostations: Identity[];
  lastLeave: number;
}

const EVERYONE_ELSE: Group = { relays: true, wants: "all" };

/** The longest range of any node. */
export function longestRange({ radio, road, groups = {} }: Scenario): number {
  const ranges = [...(road.infostationRanges ?? []), ...Object.values(groups).flatMap(({ range }) => range ?? [])];
  return ranges.reduce((most, range) => Math.max(most, range), radio.range);
}

function anyOf(patterns: readonly string[] = []): (text: string) => boolean {
  const [exact, matchers] = [new Set(patterns), patterns.filter(isPattern).map(matcher)];
  return (text) => exact.has(text) || matchers.some((matches) => matches(text));
}

/** SUMO gives a vehicle whose type's values are changed a type of its own, called type@vehicle. It is still of the first. */
const typesOf = (type: string | undefined): string[] =>
  type === undefined ? [] : [type.replace(/(?<=.)@.*/, ""), type];

export class Fleet {
  readonly audiences: Audience[];
  readonly #scenario: Scenario;
  readonly #files: FileSpec[];
  readonly #groups: Map<string, Group>;
  readonly #choosers: [name: string, chooses: (vehicle: Identity) => boolean][];
  readonly #urn: Urn;
  readonly #numbers: Map<string, number>;
  /** The files that start at, and that are for, each id or group. */
  readonly #having = new Map<string, number[]>();
  readonly #wanting = new Map<string, number[]>();
  /** The files that never come into being, because no source is there in their time. */
  readonly #unmade = new Set<number>();
  /** By id or group. */
  readonly #presences = new Map<string, Presence>();
  readonly #problems: Problem[] = [];
  readonly #list: () => Identity[];
  #nodes: KnownNodes | undefined;

  /** `list` gives every node of the run, and is called only if some key names one. It throws if a name fits nobody. */
  constructor({ scenario, refuse }: Pick<LoadedScenario, "scenario" | "refuse">, list: () => Identity[]) {
    this.#scenario = scenario;
    this.#list = list;
    this.#files = fileSpecs(scenario.content);
    this.#numbers = new Map(this.#files.map(({ id }, number) => [id, number]));
    this.#urn = new Urn(this.#files.map((file) => (file.for ? 0 : file.popularity)));
    this.#groups = new Map([[DEFAULT_GROUP, EVERYONE_ELSE], ...Object.entries(scenario.groups ?? {})]);
    this.#choosers = [...this.#groups].map(([name, group]) => [name, this.#chooserOf(name, group)]);
    this.audiences = this.#files.map((file, number) => {
      if (file.answers !== undefined && !this.#canBeAnswered(file.answers)) {
        this.#unmade.add(number);
        return { for: [], startsAtVehicle: false, isCommon: false };
      }
      const sources = this.#enter(file, number, "source", this.#having);
      const audience = this.#enter(file, number, "for", this.#wanting);
      const startsAtVehicle = sources.some((name) => this.#known.byName.get(name)?.kind !== "infostation");
      if (file.answers === undefined && !this.#isMade(file, sources)) this.#unmade.add(number);
      const isEverywhere = !file.source || (!startsAtVehicle && sources.length === this.#known.infostations.length);
      const isForAll = !file.for || [...this.#groups.keys()].every((name) => audience.includes(name));
      return { for: audience, startsAtVehicle, isCommon: isEverywhere && isForAll };
    });
    if (this.#problems.length > 0) throw refuse(this.#problems);
  }

  get warnings(): string[] {
    return unmadeWarnings(this.#files, this.#unmade);
  }

  /** Sets the plan's role. */
  cast(plan: NodePlan, identity: Identity = plan): void {
    const { radio, road } = this.#scenario;
    const name = plan.kind === "vehicle" ? this.#groupOf(identity) : null;
    const group = name === null ? undefined : this.#groups.get(name);
    const of = (files: Map<string, number[]>): number[] =>
      [plan.id, name].flatMap((key) => files.get(key as string) ?? []);
    const has = new Set(of(this.#having));
    const range = (group ? group.range : road.infostationRanges?.[plan.number]) ?? radio.range;
    const wants = plan.kind === "vehicle" ? this.#wantsOf(plan, group as Group, of(this.#wanting), has) : [];
    plan.role = { group: name, range, wants: [...new Set(wants)].sort((one, other) => one - other), has: [...has] };
  }

  get #known(): KnownNodes {
    if (this.#nodes) return this.#nodes;
    const all = this.#list();
    const aliases = all.flatMap((node) => node.aliases?.map((alias): [string, Identity] => [alias, node]) ?? []);
    const byName = new Map([...aliases, ...all.map((node): [string, Identity] => [node.id, node])]);
    this.#nodes = {
      all,
      byName,
      hostCalled: this.#files[0].hosts ? hostFinder(all, byName) : () => undefined,
      infostations: all.filter(({ kind }) => kind === "infostation"),
      lastLeave: all.reduce((last, { leave = -Infinity }) => Math.max(last, leave), -Infinity),
    };
    return this.#nodes;
  }

  /** A response needs a request that is made, and that goes from one vehicle to another. */
  #canBeAnswered(request: number): boolean {
    const { source = "", for: addressee = "" } = this.#files[request].hosts ?? {};
    const [one, other] = [source, addressee].map(this.#known.hostCalled);
    return !this.#unmade.has(request) && one !== other && one?.kind === "vehicle" && other?.kind === "vehicle";
  }

  /** A file of a group that has no members is still wanted, and reaches nobody. */
  #isMade(file: FileSpec, sources: readonly string[]): boolean {
    if (!file.source) return !file.for || file.at === -Infinity || file.at <= this.#known.lastLeave;
    const presences = sources.map((name) => this.#presenceOf(name));
    return presences.every(({ isEmpty }) => isEmpty) || presences.some((one) => one.overlaps(file.at, file.expires));
  }

  #presenceOf(name: string): Presence {
    const known = this.#presences.get(name);
    if (known) return known;
    const { all, byName, lastLeave } = this.#known;
    const nodes = this.#groups.has(name)
      ? all.filter((node) => node.kind === "vehicle" && this.#groupOf(node) === name)
      : [byName.get(name) as Identity];
    const presence = new Presence(nodes.map(({ start, leave = lastLeave }) => ({ start, leave })));
    this.#presences.set(name, presence);
    return presence;
  }

  #chooserOf(name: string, { ids, types }: Group): (vehicle: Identity) => boolean {
    for (const [key, patterns = []] of [
      ["ids", ids],
      ["types", types],
    ] as const) {
      const vehicles = patterns.length > 0 ? this.#known.all.filter(({ kind }) => kind === "vehicle") : [];
      const texts = new Set(
        vehicles.flatMap(({ id, type, aliases = [] }) => (key === "ids" ? [id, ...aliases] : typesOf(type))),
      );
      for (const [index, pattern] of patterns.entries()) {
        if (texts.has(pattern) || (isPattern(pattern) && [...texts].some(matcher(pattern)))) continue;
        const message =
          key === "types" && texts.size === 0
            ? "no vehicle has a type. Only SUMO's traces give them"
            : `"${pattern}" matches no vehicle${key === "ids" ? "" : "'s type"}. ${suggestion(pattern, [...texts].slice(0, 10_000))}`;
        this.#problems.push({ path: ["groups", name, key, index], message });
      }
    }
    const [hasId, hasType] = [anyOf(ids), anyOf(types)];
    return ({ id, type, aliases = [] }) => hasId(id) || aliases.some(hasId) || typesOf(type).some(hasType);
  }

  /** The first group that names it; or else one by chance, which no other vehicle or key changes. */
  #groupOf(vehicle: Identity): string {
    const named = this.#choosers.find(([, chooses]) => chooses(vehicle));
    if (named || this.#groups.size === 1) return named?.[0] ?? DEFAULT_GROUP;
    let draw = randomStream(this.#scenario.seed, "group", vehicle.id).double();
    for (const [name, { share = 0 }] of this.#groups) {
      draw -= share;
      if (draw < 0) return name;
    }
    return DEFAULT_GROUP;
  }

  /** Returns the ids and groups that a file's key stands for. */
  #enter(file: FileSpec, number: number, key: "source" | "for", files: Map<string, number[]>): string[] {
    const names = (file[key] ?? []).flatMap((written) => {
      if (this.#groups.has(written)) return [written];
      const { all, byName, hostCalled } = this.#known;
      const [named, matches] = [file.hosts ? hostCalled(file.hosts[key]) : byName.get(written), matcher(written)];
      const found = named ? [named] : isPattern(written) ? all.filter(({ id }) => matches(id)) : [];
      const usable = found.filter(({ kind }) => key === "source" || kind === "vehicle");
      if (usable.length > 0 || this.#problems.length > 10) return usable.map(({ id }) => id);
      const known = [
        ...(this.#scenario.groups ? this.#groups.keys() : []),
        ...all.slice(0, 10_000).map(({ id }) => id),
      ];
      const message =
        found.length > 0
          ? `"${written}" is an infostation, and only vehicles receive packets`
          : `"${written}" is no node or group of the run. ${suggestion(written, known)}`;
      this.#problems.push(file.blame(key, message));
      return [];
    });
    for (const name of new Set(names)) if (!files.get(name)?.push(number)) files.set(name, [number]);
    return [...new Set(names)];
  }

  /** It wants no file that it has or that is never made; nor one that is never there while it is, unless that is addressed to its id. */
  #wantsOf(
    { id, start, leave }: { id: string; start: number; leave: number },
    { wants }: Group,
    addressed: number[],
    has: Set<number>,
  ): number[] {
    const files = this.#files;
    const isLacking = (number: number): boolean => !has.has(number) && !this.#unmade.has(number);
    const isOpen = (number: number): boolean =>
      isLacking(number) && files[number].at <= leave && files[number].expires > start;
    const chosen =
      typeof wants === "number"
        ? this.#urn.some(wants, isOpen, randomStream(this.#scenario.seed, "wants", id))
        : Array.isArray(wants)
          ? wants.map((file) => this.#numbers.get(file) as number)
          : files.flatMap((file, number) => (wants === "all" && !file.for ? [number] : []));
    return [...[...chosen, ...addressed].filter(isOpen), ...(this.#wanting.get(id) ?? []).filter(isLacking)];
  }
}
