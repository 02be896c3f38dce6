// Where each file starts, and whom it is addressed to.
import { suggestion } from "../base/suggestion.js";
import type { FileSpec } from "../scenario/files/content.js";
import { isPattern, matcher } from "../scenario/ids.js";
import type { Problem } from "../scenario/scenario.js";
import { type Membership, MOST_SUGGESTIONS } from "./membership.js";
import type { Identity, NodeDirectory } from "./node-directory.js";
import { Presence } from "./presence.js";
import { KINDS } from "./role.js";

export interface Audience {
  /** The ids and groups that the file is addressed to. */
  for: string[];
  startsAtVehicle: boolean;
  /** Whether the file starts at every infostation and nowhere else, and is addressed to nobody or to all. */
  isCommon: boolean;
}

/** More problems than this are not worth explaining, since an error shows only the first few. */
const MOST_PROBLEMS = 10;

export class Audiences {
  /** By the number of the file. */
  readonly byFile: Audience[];
  /** By id or group: the files that start there, and the files that are addressed to it. */
  readonly byName = { source: new Map<string, number[]>(), for: new Map<string, number[]>() };
  /** The files that never come into being, because no source is there in their time. */
  readonly unmade = new Set<number>();
  /** The names that fit no node or group. */
  readonly problems: Problem[] = [];
  readonly #files: readonly FileSpec[];
  readonly #membership: Membership;
  readonly #directory: () => NodeDirectory;
  /** By id or group. */
  readonly #presences = new Map<string, Presence>();

  /** `directory` is called only if some file names a node or a group. */
  constructor(files: readonly FileSpec[], membership: Membership, directory: () => NodeDirectory) {
    this.#files = files;
    this.#membership = membership;
    this.#directory = directory;
    this.byFile = files.map((file, number) => this.#audienceOf(file, number));
  }

  #audienceOf(file: FileSpec, number: number): Audience {
    if (file.answers !== undefined && !this.#canBeAnswered(file.answers)) {
      this.unmade.add(number);
      return { for: [], startsAtVehicle: false, isCommon: false };
    }
    const sources = this.#resolve(file, number, "source");
    const addressees = this.#resolve(file, number, "for");
    if (file.answers === undefined && !this.#isMade(file, sources)) this.unmade.add(number);
    const startsAtVehicle = sources.some((name) => this.#directory().byName.get(name)?.kind !== "infostation");
    const isEverywhere = !file.source || (!startsAtVehicle && sources.length === this.#infostationCount);
    const isForAll = !file.for || [...this.#membership.groups.keys()].every((name) => addressees.includes(name));
    return { for: addressees, startsAtVehicle, isCommon: isEverywhere && isForAll };
  }

  get #infostationCount(): number {
    const { all, vehicles } = this.#directory();
    return all.length - vehicles.length;
  }

  /** A response needs a request that is made, and that goes from one vehicle to another. */
  #canBeAnswered(request: number): boolean {
    const { source = "", for: addressee = "" } = this.#files[request].hosts ?? {};
    const sender = this.#directory().hostCalled(source);
    const receiver = this.#directory().hostCalled(addressee);
    if (this.unmade.has(request) || sender === receiver) return false;
    return sender?.kind === "vehicle" && receiver?.kind === "vehicle";
  }

  /** A file of a group that has no members is still wanted, and reaches nobody. */
  #isMade(file: FileSpec, sources: readonly string[]): boolean {
    if (!file.source) return !file.for || file.at === -Infinity || file.at <= this.#directory().lastLeave;
    const presences = sources.map((name) => this.#presenceOf(name));
    return presences.every(({ isEmpty }) => isEmpty) || presences.some((one) => one.overlaps(file.at, file.expires));
  }

  #presenceOf(name: string): Presence {
    const known = this.#presences.get(name);
    if (known) return known;
    const { vehicles, byName, lastLeave } = this.#directory();
    const nodes = this.#membership.groups.has(name)
      ? vehicles.filter((vehicle) => this.#membership.groupOf(vehicle) === name)
      : [byName.get(name) as Identity];
    const presence = new Presence(nodes.map(({ start, leave = lastLeave }) => ({ start, leave })));
    this.#presences.set(name, presence);
    return presence;
  }

  /** Returns the ids and groups that a file's `source` or `for` stands for, and lists the file under each. */
  #resolve(file: FileSpec, number: number, key: "source" | "for"): string[] {
    const names = new Set((file[key] ?? []).flatMap((written) => this.#namesFor(written, file, key)));
    for (const name of names) {
      const files = this.byName[key].get(name) ?? [];
      files.push(number);
      this.byName[key].set(name, files);
    }
    return [...names];
  }

  #namesFor(written: string, file: FileSpec, key: "source" | "for"): string[] {
    const { groups } = this.#membership;
    if (groups.has(written)) return [written];
    const directory = this.#directory();
    const named = file.hosts ? directory.hostCalled(file.hosts[key]) : directory.byName.get(written);
    const matches = matcher(written);
    const found = named ? [named] : isPattern(written) ? directory.all.filter(({ id }) => matches(id)) : [];
    const usable = found.filter(({ kind }) => key === "source" || KINDS[kind].receivesPackets);
    if (usable.length > 0 || this.problems.length > MOST_PROBLEMS) return usable.map(({ id }) => id);
    const known = [...groups.keys(), ...directory.all.slice(0, MOST_SUGGESTIONS).map(({ id }) => id)];
    const message =
      found.length > 0
        ? `"${written}" is an infostation, and only vehicles receive packets`
        : `"${written}" is no node or group of the run. ${suggestion(written, known)}`;
    this.problems.push(file.blame(key, message));
    return [];
  }
}
