// Which nodes understand each other's messages and headers: those whose protocols are the same code.
import type { NodePlan } from "../mobility/mobility.js";
import type { ProtocolChoice } from "../scenario/scenario.js";
import type { Settings } from "./messages.js";

/** The first of the protocols that is the same code as this one, whatever its options. */
export function dialectOf({ protocols }: Settings, protocol: number): number {
  const codeOf = (one: ProtocolChoice): string => JSON.stringify("name" in one ? one.name : [one.command, one.folder]);
  return protocols.findIndex((other) => codeOf(other) === codeOf(protocols[protocol]));
}

/** Returns what finds a node's dialect. */
export function dialects(settings: Settings): (plan: NodePlan) => number {
  const byGroup = new Map(settings.groups.map(({ name, protocol }) => [name, dialectOf(settings, protocol)]));
  return ({ role }) => byGroup.get(role?.group as string) ?? 0;
}
