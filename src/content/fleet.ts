// Gives each node its role and its radios. Every source of movement passes its nodes through here.
import { randomStream } from "../base/random.js";
import { type FileSpec, fileSpecs } from "../scenario/files/content.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import { type BufferChoice, type Group, protocolNumberOf, type Scenario } from "../scenario/scenario.js";
import { type Audience, Audiences } from "./audiences.js";
import { Membership } from "./membership.js";
import { type Identity, NodeDirectory } from "./node-directory.js";
import { type Equipment, KINDS, MAIN_RADIO, type Role } from "./role.js";
import { unmadeWarnings } from "./unmade.js";
import { Urn } from "./urn.js";

/** The longest range of any node. */
export function longestRange({ radio, road, groups = {} }: Scenario): number {
  const ranges = [...(road.infostationRanges ?? []), ...Object.values(groups).flatMap(({ range }) => range ?? [])];
  return ranges.reduce((most, range) => Math.max(most, range), radio.range);
}

export class Fleet {
  readonly #scenario: Scenario;
  readonly #files: FileSpec[];
  readonly #fileNumbers: Map<string, number>;
  readonly #byPopularity: Urn;
  readonly #membership: Membership;
  readonly #audiences: Audiences;
  /** The buffer of a vehicle whose group has none. Where files expire, a buffer with no limit drops their packets. */
  readonly #defaultBuffer: BufferChoice | null;

  /** `listNodes` gives every node of the run, and is called only if some key names one. Throws if a name fits nobody. */
  constructor({ scenario, refuse }: Pick<LoadedScenario, "scenario" | "refuse">, listNodes: () => Identity[]) {
    let known: NodeDirectory | undefined;
    const directory = (): NodeDirectory => {
      known ??= new NodeDirectory(listNodes());
      return known;
    };
    const files = fileSpecs(scenario.content);
    this.#scenario = scenario;
    this.#files = files;
    this.#fileNumbers = new Map(files.map(({ id }, number) => [id, number]));
    this.#byPopularity = new Urn(files.map((file) => (file.for ? 0 : file.popularity)));
    this.#defaultBuffer = files.some(({ expires }) => expires < Infinity) ? { size: Infinity, drop: "oldest" } : null;
    this.#membership = new Membership(scenario);
    this.#audiences = new Audiences(files, this.#membership, directory);
    const problems = [...this.#membership.problems(directory), ...this.#audiences.problems];
    if (problems.length > 0) throw refuse(problems);
  }

  /** By the number of the file. */
  get audiences(): Audience[] {
    return this.#audiences.byFile;
  }

  get warnings(): string[] {
    return unmadeWarnings(this.#files, this.#audiences.unmade);
  }

  /** `number` is the node's number in the run, in which the infostations come first. */
  equip(node: Identity, number: number): Equipment {
    const { radio, road } = this.#scenario;
    const name = node.kind === "vehicle" ? this.#membership.groupOf(node) : null;
    const group = name === null ? undefined : this.#membership.groups.get(name);
    const listedIn = (byName: Map<string, number[]>): number[] =>
      (name === null ? [node.id] : [node.id, name]).flatMap((key) => byName.get(key) ?? []);
    const has = new Set(listedIn(this.#audiences.byName.source));
    const wants = group ? this.#wantsOf(node, group, listedIn(this.#audiences.byName.for), has) : [];
    const role: Role = {
      group: name,
      protocol: group ? protocolNumberOf(this.#scenario, group) : 0,
      relays: group?.relays ?? true,
      buffer: group ? (group.buffer ?? this.#defaultBuffer) : null,
      wants: [...new Set(wants)].sort((one, other) => one - other),
      has: [...has],
      ...KINDS[node.kind],
    };
    const range = (group ? group.range : road.infostationRanges?.[number]) ?? radio.range;
    return { role, radios: [{ radio: MAIN_RADIO, range }] };
  }

  /**
   * A vehicle does not want a file that it has, or one that is never made. Nor does it want a file that exists only
   * before or after its trip, unless the file is addressed to its id.
   */
  #wantsOf(
    { id, start, leave = Infinity }: Identity,
    { wants }: Group,
    addressed: number[],
    has: Set<number>,
  ): number[] {
    const files = this.#files;
    const isLacking = (number: number): boolean => !has.has(number) && !this.#audiences.unmade.has(number);
    const isAvailable = (number: number): boolean =>
      isLacking(number) && files[number].at <= leave && files[number].expires > start;
    let chosen: number[];
    if (typeof wants === "number")
      chosen = this.#byPopularity.some(wants, isAvailable, randomStream(this.#scenario.seed, "wants", id));
    else if (Array.isArray(wants)) chosen = wants.map((file) => this.#fileNumbers.get(file) as number);
    else chosen = files.flatMap((file, number) => (wants === "all" && !file.for ? [number] : []));
    const addressedToId = this.#audiences.byName.for.get(id) ?? [];
    return [...[...chosen, ...addressed].filter(isAvailable), ...addressedToId.filter(isLacking)];
  }
}
