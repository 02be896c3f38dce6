import type { Contact, NodePlan } from "../mobility/mobility.js";
import { slotRate } from "../radio/air/air-interface.js";
import type { Grant, GrantedNode, Settings } from "./messages.js";
import { protocolIds } from "./protocol-ids.js";

/** The highest number that a frame can give a link. */
const LAST_LINK = 2 ** 30 - 1;

/**
 * Returns a function that turns contacts into grants. It numbers the links in the order in which it gets them. Wires are
 * numbered downwards from the last, so that they change neither the order nor the losses of the radios' links.
 */
export function linkGranter(settings: Settings, hostOf: (node: number) => number): (contact: Contact) => Grant {
  const ids = protocolIds(settings.protocols);
  const endOf = ({ number, id, kind, role }: NodePlan): GrantedNode => ({
    number,
    id,
    kind,
    group: role.group,
    receivesPackets: role.receivesPackets,
    protocolId: ids[role.protocol],
    host: hostOf(number),
  });
  let links = 0;
  let wires = 0;
  return ({ a, b, radio, isWired, open, close }) => ({
    link: isWired ? LAST_LINK - wires++ : links++,
    radio,
    open,
    close,
    slotRate: slotRate(settings.radios[radio], a.role, b.role),
    ends: [endOf(a), endOf(b)],
  });
}
