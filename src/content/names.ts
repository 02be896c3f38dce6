// What the names in a file's `source` and `for` stand for: a node, the nodes that fit a pattern, or a group.
import { suggestion } from "../base/suggestion.js";
import { isPattern, matcher } from "../scenario/ids.js";
import { ALL_INFOSTATIONS } from "../scenario/scenario.js";
import { type Membership, MOST_SUGGESTIONS } from "./membership.js";
import { type Identity, NodeDirectory } from "./node-directory.js";

export class Names {
  readonly #membership: Membership;
  readonly #listNodes: () => Identity[];
  #directory: NodeDirectory | undefined;

  /** `listNodes` gives every node of the run, and is called only when they are needed. */
  constructor(membership: Membership, listNodes: () => Identity[]) {
    this.#membership = membership;
    this.#listNodes = listNodes;
  }

  get directory(): NodeDirectory {
    this.#directory ??= new NodeDirectory(this.#listNodes());
    return this.#directory;
  }

  /** Whether the name stands for every infostation. */
  isAllInfostations(name: string): boolean {
    return name === ALL_INFOSTATIONS && !this.#membership.groups.has(name) && !this.directory.byName.has(name);
  }

  /**
   * Returns ids and groups, or none if the name fits nobody. As an addressee, a pattern that fits any vehicle leaves
   * out the infostations.
   */
  resolve(written: string, isAddressee: boolean): string[] {
    if (this.#membership.groups.has(written)) return [written];
    const { all, vehicles, byName } = this.directory;
    if (this.isAllInfostations(written)) return all.length > vehicles.length ? [written] : [];
    const named = byName.get(written);
    if (named || !isPattern(written)) return named ? [named.id] : [];
    const matches = matcher(written);
    const fitting = all.filter(({ id }) => matches(id));
    const preferred = fitting.filter(({ kind }) => !isAddressee || kind === "vehicle");
    return (preferred.length > 0 ? preferred : fitting).map(({ id }) => id);
  }

  /** `name` is one that `resolve` has returned. */
  nodesOf(name: string): Identity[] {
    const { all, vehicles, byName } = this.directory;
    if (this.#membership.groups.has(name)) return vehicles.filter((one) => this.#membership.groupOf(one) === name);
    return this.isAllInfostations(name)
      ? all.filter(({ kind }) => kind === "infostation")
      : [byName.get(name) as Identity];
  }

  /** Whether a name that `resolve` has returned stands for one infostation or for all. */
  isInfostation(name: string): boolean {
    if (this.#membership.groups.has(name)) return false;
    return this.isAllInfostations(name) || this.directory.byName.get(name)?.kind === "infostation";
  }

  whyUnknown(written: string): string {
    if (this.isAllInfostations(written)) return "the run has no infostation. Set infostations.at";
    const ids = this.directory.all.slice(0, MOST_SUGGESTIONS).map(({ id }) => id);
    return `"${written}" is no node or group of the run. ${suggestion(written, [...this.#membership.groups.keys(), ...ids])}`;
  }
}
