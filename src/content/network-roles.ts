// What requests, a backhaul and cellular add to a node's role and to its radios.
import { BACKHAUL, CELLULAR } from "../scenario/network.js";
import { type Group, isOnDemand, type Scenario } from "../scenario/scenario.js";
import { type NamedWire, wiresOf } from "../scenario/wires.js";
import type { NodeKind, NodeRadio, Role } from "./role.js";

export interface NetworkPart {
  role: Partial<Role>;
  radios: NodeRadio[];
}

const radioOf = ({ radio }: NamedWire, capacity?: number): NodeRadio => ({
  radio,
  range: Infinity,
  ...(capacity !== undefined && { capacity }),
});

/** Returns a function that gives a node's part. Only a vehicle has a group. */
export function networkParts(scenario: Scenario): (kind: NodeKind, group?: Group) => NetworkPart {
  const wires = wiresOf(scenario);
  const backhaul = wires.find(({ name }) => name === BACKHAUL);
  const cellular = wires.find(({ name }) => name === CELLULAR);
  const onDemand = isOnDemand(scenario);
  const cache = scenario.infostations?.cache ?? { size: Infinity, policy: "lru" };

  const unconnected: NetworkPart = { role: onDemand ? { onDemand: "asks" } : {}, radios: [] };
  const parts: Record<NodeKind, NetworkPart> = {
    vehicle: cellular
      ? { role: { ...unconnected.role, fallsBack: scenario.cellular?.fallback }, radios: [radioOf(cellular)] }
      : unconnected,
    infostation: {
      role: {
        ...(onDemand && { onDemand: "answers", sendsByDefault: false }),
        ...(backhaul && { hasCommonFiles: false, cache }),
      },
      // An infostation has one wire, which all that it sends over the backhaul shares.
      radios: backhaul ? [radioOf(backhaul, backhaul.bitRate)] : [],
    },
    server: {
      role: {},
      radios: wires.map((wire) => radioOf(wire, wire === cellular ? scenario.cellular?.capacity : undefined)),
    },
  };
  return (kind, group) => (group?.cellular === false ? unconnected : parts[kind]);
}
