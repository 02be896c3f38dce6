// Gives each node its role and its radios. Every source of movement passes its nodes through here.

import { randomStream } from "../base/random.js";
import { type FileSpec, fileSpecs } from "../scenario/files/content.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import { SERVER } from "../scenario/network.js";
import {
  ALL_INFOSTATIONS,
  type BufferChoice,
  type Group,
  MAIN_RADIO_NAME,
  protocolNumberOf,
  radioNamesOf,
  radiosOf,
  type Scenario,
} from "../scenario/scenario.js";
import { wiresOf } from "../scenario/wires.js";
import { type Audience, Audiences } from "./audiences.js";
import { generateMessages } from "./generated-messages.js";
import { Membership } from "./membership.js";
import { Names } from "./names.js";
import { networkParts } from "./network-roles.js";
import type { Identity } from "./node-directory.js";
import { RequestPlans } from "./request-plans.js";
import type { NodeRadio } from "./role.js";
import { type Equipment, KINDS, MAIN_RADIO, type Role } from "./role.js";
import { unmadeWarnings } from "./unmade.js";
import { Urn } from "./urn.js";

/** The longest range that any node has on the radio with this number. */
export function longestRange(scenario: Scenario, number: number): number {
  const { radio, road, groups = {} } = scenario;
  if (number !== MAIN_RADIO) return radiosOf(scenario)[number].range;
  const ranges = [...(road.infostationRanges ?? []), ...Object.values(groups).flatMap(({ range }) => range ?? [])];
  return ranges.reduce((most, range) => Math.max(most, range), radio.range);
}

export class Fleet {
  readonly #scenario: Scenario;
  readonly #files: FileSpec[];
  readonly #fileNumbers: Map<string, number>;
  readonly #byPopularity: Urn;
  readonly #membership: Membership;
  readonly #names: Names;
  readonly #audiences: Audiences;
  /** The files that are addressed to nobody, and so may be wanted by all. */
  readonly #unaddressed: number[];
  /** The buffer of a vehicle whose group has none. Where files expire, a buffer with no limit drops their packets. */
  readonly #defaultBuffer: BufferChoice | null;
  readonly #requests: RequestPlans;
  readonly #networkPartOf: ReturnType<typeof networkParts>;

  /** `listNodes` gives every node of the run, and is called only if some key names one. Throws if a name fits nobody. */
  constructor({ scenario, refuse }: Pick<LoadedScenario, "scenario" | "refuse">, listNodes: () => Identity[]) {
    const membership = new Membership(scenario);
    const names = new Names(membership, listNodes);
    const files = [...fileSpecs(scenario.content), ...generateMessages({ scenario, refuse }, names)];
    this.#scenario = scenario;
    this.#files = files;
    this.#fileNumbers = new Map(files.map(({ id }, number) => [id, number]));
    this.#byPopularity = new Urn(files.map((file) => (file.for ? 0 : file.popularity)));
    this.#defaultBuffer = files.some(({ expires }) => expires < Infinity) ? { size: Infinity, drop: "oldest" } : null;
    this.#unaddressed = files.flatMap((file, number) => (file.for ? [] : [number]));
    this.#membership = membership;
    this.#names = names;
    this.#audiences = new Audiences(files, membership, names);
    this.#networkPartOf = networkParts(scenario);
    this.#requests = new RequestPlans({
      scenario,
      files,
      fileNumbers: this.#fileNumbers,
      unmade: this.#audiences.unmade,
      byPopularity: this.#byPopularity,
      names,
      membership,
    });
    const problems = [
      ...membership.problems(() => names.directory),
      ...this.#audiences.problems,
      ...this.#requests.problems,
      ...wiresOf(scenario)
        .filter(() => names.directory.byName.has(SERVER))
        .map(({ path }) => ({ path, message: `leads to a node called ${SERVER}, and another node has that id` })),
    ];
    if (problems.length > 0) throw refuse(problems);
  }

  /** When the last vehicle leaves. */
  get lastLeave(): number {
    return this.#names.directory.lastLeave;
  }

  /** By the number of the file. */
  get audiences(): Audience[] {
    return this.#audiences.byFile;
  }

  /** The files that `content.messages` has made. Their numbers follow those of the listed files. */
  get generated(): FileSpec[] {
    return this.#files.filter(({ isGenerated }) => isGenerated);
  }

  get warnings(): string[] {
    return [...unmadeWarnings(this.#files, this.#audiences.unmade), ...this.#requests.warnings];
  }

  /** `number` is the node's number in the run, in which the infostations come first. */
  equip(node: Identity, number: number): Equipment {
    const name = node.kind === "vehicle" ? this.#membership.groupOf(node) : null;
    const group = name === null ? undefined : this.#membership.groups.get(name);
    const listedIn = (byName: Map<string, number[]>): number[] => {
      const isAmongAll =
        node.kind === "infostation" && byName.has(ALL_INFOSTATIONS) && this.#names.isAllInfostations(ALL_INFOSTATIONS);
      const keys = [node.id, ...(name === null ? [] : [name]), ...(isAmongAll ? [ALL_INFOSTATIONS] : [])];
      return keys.flatMap((key) => byName.get(key) ?? []);
    };
    const has = new Set(listedIn(this.#audiences.byName.source));
    const wants = this.#wantsOf(node, group?.wants ?? "none", listedIn(this.#audiences.byName.for), has);
    const requests = group ? this.#requests.of(node, group) : [];
    const network = this.#networkPartOf(node.kind, group);
    const role: Role = {
      group: name,
      protocol: group ? protocolNumberOf(this.#scenario, group) : 0,
      relays: group?.relays ?? true,
      buffer: group ? (group.buffer ?? this.#defaultBuffer) : null,
      wants: [...new Set(wants)].sort((one, other) => one - other),
      has: [...has],
      ...KINDS[node.kind],
      ...(wants.length > 0 && { receivesPackets: true }),
      ...(requests.length > 0 && { requests }),
      ...network.role,
    };
    const radios = node.kind === "server" ? [] : this.#radiosOf(group, number);
    return { role, radios: radios.concat(network.radios) };
  }

  #radiosOf(group: Group | undefined, number: number): NodeRadio[] {
    const scenario = this.#scenario;
    const own = (group ?? scenario.infostations)?.radios ?? [MAIN_RADIO_NAME];
    const mainRange = group ? group.range : scenario.road.infostationRanges?.[number];
    const names = radioNamesOf(scenario);
    const ofMain = {
      ...(mainRange !== undefined && { range: mainRange }),
      ...(group?.access && { access: group.access }),
    };
    return radiosOf(scenario).flatMap(({ range }, radio) =>
      own.includes(names[radio]) ? [{ radio, range, ...(radio === MAIN_RADIO && ofMain) }] : [],
    );
  }

  /**
   * A vehicle does not want a file that it has, or one that is never made. Nor does it want a file that exists only
   * before or after its trip, unless the file is addressed to its id.
   */
  #wantsOf(
    { id, start, leave = Infinity }: Identity,
    wants: Group["wants"],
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
    else chosen = wants === "all" ? this.#unaddressed : [];
    const addressedToId = this.#audiences.byName.for.get(id) ?? [];
    return [...[...chosen, ...addressed].filter(isAvailable), ...addressedToId.filter(isLacking)];
  }
}
