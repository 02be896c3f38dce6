// The entries of a node's log that follow its links.
import { MAIN_RADIO } from "../../../src/content/role.js";
import type { LinkEnd } from "../../radio/link-end.js";
import type { NodeLog } from "./node-log.js";

/** The main radio is not named. */
const radioOf = ({ grant, air }: LinkEnd): string | undefined => (grant.radio === MAIN_RADIO ? undefined : air.name);

export function logLinkUp(log: NodeLog, link: LinkEnd): void {
  log.note(link.grant.open, "link-up", () => ({ peer: link.peer.id, radio: radioOf(link) }));
}

export function logLinkDown(log: NodeLog, link: LinkEnd, ranks: { rankAt(time: number): number }): void {
  log.note(link.grant.close, "link-down", () => {
    const { sent, received, innovative, starved, lost, unsent } = link;
    return {
      peer: link.peer.id,
      radio: radioOf(link),
      sent,
      received,
      innovative,
      starved,
      lost,
      rank: ranks.rankAt(link.grant.close),
      ...link.quality,
      ...(unsent > 0 && { unsent }),
    };
  });
}
