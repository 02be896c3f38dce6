// Finds the nodes that a scenario names.
import { hostFinder } from "./one-hosts.js";
import type { NodeKind } from "./role.js";

/** What a source of movement knows of a node, before the node has a role. */
export interface Identity {
  id: string;
  kind: NodeKind;
  start: number;
  /** An infostation has none, and stays until the last vehicle leaves. */
  leave?: number;
  /** The group whose `count` has made the vehicle. */
  group?: string;
  /** The vehicle's type in SUMO. */
  type?: string;
  /** Other names that a trace has for the node. */
  aliases?: readonly string[];
  /** The node's number in The ONE. */
  host?: string;
}

export class NodeDirectory {
  readonly all: readonly Identity[];
  readonly vehicles: readonly Identity[];
  /** By id, and by each alias that is no node's id. */
  readonly byName: ReadonlyMap<string, Identity>;
  /** When the last vehicle leaves. */
  readonly lastLeave: number;
  #findHost: ((written: string) => Identity | undefined) | undefined;

  constructor(all: readonly Identity[]) {
    const aliases = all.flatMap((node) => node.aliases?.map((alias): [string, Identity] => [alias, node]) ?? []);
    this.all = all;
    this.vehicles = all.filter(({ kind }) => kind === "vehicle");
    this.byName = new Map([...aliases, ...all.map((node): [string, Identity] => [node.id, node])]);
    this.lastLeave = all.reduce((last, { leave = -Infinity }) => Math.max(last, leave), -Infinity);
  }

  /** The node that The ONE's events mean by a host. */
  hostCalled(written: string): Identity | undefined {
    this.#findHost ??= hostFinder(this.all, this.byName);
    return this.#findHost(written);
  }
}
