// Where each file starts, and whom it is addressed to.

import { addToGroup } from "../base/grouping.js";
import type { FileSpec } from "../scenario/files/content.js";
import { isPattern } from "../scenario/ids.js";
import type { Problem } from "../scenario/problems.js";
import type { Membership } from "./membership.js";
import type { Names } from "./names.js";
import { Presence } from "./presence.js";

export interface Audience {
  /** The ids and groups that the file is addressed to. */
  for: string[];
  startsAtVehicle: boolean;
  /** Whether some addressee is an infostation. */
  endsAtInfostation: boolean;
  /** False if no source is there in its time. */
  isMade: boolean;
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
  readonly #names: Names;
  /** By id or group. */
  readonly #presences = new Map<string, Presence>();

  constructor(files: readonly FileSpec[], membership: Membership, names: Names) {
    this.#files = files;
    this.#membership = membership;
    this.#names = names;
    this.byFile = files.map((file, number) => this.#audienceOf(file, number));
  }

  #audienceOf(file: FileSpec, number: number): Audience {
    if (file.answers !== undefined && !this.#canBeAnswered(file.answers)) {
      this.unmade.add(number);
      return { for: [], startsAtVehicle: false, endsAtInfostation: false, isMade: false, isCommon: false };
    }
    const sources = this.#resolve(file, number, "source");
    const addressees = this.#resolve(file, number, "for");
    if (file.answers === undefined && !this.#isMade(file, sources)) this.unmade.add(number);
    const startsAtVehicle = sources.some((name) => !this.#names.isInfostation(name));
    const endsAtInfostation = addressees.some((name) => this.#names.isInfostation(name));
    if (endsAtInfostation && !file.source)
      this.problems.push(file.blame("for", "names an infostation, and with no source every infostation has the file"));
    const isEverywhere = !file.source || (!startsAtVehicle && this.#countOf(sources) === this.#infostationCount);
    const isForAll = !file.for || [...this.#membership.groups.keys()].every((name) => addressees.includes(name));
    const isMade = !this.unmade.has(number);
    return { for: addressees, startsAtVehicle, endsAtInfostation, isMade, isCommon: isEverywhere && isForAll };
  }

  #countOf(names: readonly string[]): number {
    return new Set(names.flatMap((name) => this.#names.nodesOf(name))).size;
  }

  get #infostationCount(): number {
    const { all, vehicles } = this.#names.directory;
    return all.length - vehicles.length;
  }

  /** A response needs a request that is made, and that goes from one vehicle to another. */
  #canBeAnswered(request: number): boolean {
    const { source = "", for: addressee = "" } = this.#files[request].hosts ?? {};
    const sender = this.#names.directory.hostCalled(source);
    const receiver = this.#names.directory.hostCalled(addressee);
    if (this.unmade.has(request) || sender === receiver) return false;
    return sender?.kind === "vehicle" && receiver?.kind === "vehicle";
  }

  /** A file of a group that has no members is still wanted, and reaches nobody. */
  #isMade(file: FileSpec, sources: readonly string[]): boolean {
    if (!file.source) return !file.for || file.at === -Infinity || file.at <= this.#names.directory.lastLeave;
    const presences = sources.map((name) => this.#presenceOf(name));
    return presences.every(({ isEmpty }) => isEmpty) || presences.some((one) => one.overlaps(file.at, file.expires));
  }

  #presenceOf(name: string): Presence {
    const known = this.#presences.get(name);
    if (known) return known;
    const { lastLeave } = this.#names.directory;
    const nodes = this.#names.nodesOf(name);
    const presence = new Presence(nodes.map(({ start, leave = lastLeave }) => ({ start, leave })));
    this.#presences.set(name, presence);
    return presence;
  }

  /** Returns the ids and groups that a file's `source` or `for` stands for, and lists the file under each. */
  #resolve(file: FileSpec, number: number, key: "source" | "for"): string[] {
    const names = new Set((file[key] ?? []).flatMap((written) => this.#namesFor(written, file, key)));
    for (const name of names) addToGroup(this.byName[key], name, number);
    return [...names];
  }

  #namesFor(written: string, file: FileSpec, key: "source" | "for"): string[] {
    const host =
      file.hosts && !this.#membership.groups.has(written) && this.#names.directory.hostCalled(file.hosts[key]);
    // The ONE's events name hosts by their numbers, and a node that merely has the same id is not meant.
    const mayResolve = !file.hosts || this.#membership.groups.has(written) || isPattern(written);
    const found = host ? [host.id] : mayResolve ? this.#names.resolve(written, key === "for") : [];
    if (found.length === 0 && this.problems.length <= MOST_PROBLEMS)
      this.problems.push(file.blame(key, this.#names.whyUnknown(written)));
    return found;
  }
}
