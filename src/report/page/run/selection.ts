// The selected vehicle or message lives in the address, so that it can be sent to someone, and the back button undoes it.
import { el, goTo } from "../parts/dom.js";

type Kind = "car" | "message";

const addressOf = (kind: Kind, id: string): string => `#${kind}=${encodeURIComponent(id)}`;

export function select({ id }: { id: string }): void {
  location.hash = addressOf("car", id);
}

export const selectedId = (kind: Kind): string | null => new URLSearchParams(location.hash.slice(1)).get(kind);

/** A link that selects, and brings the section which shows the selection into view. */
function linkTo(kind: Kind, id: string, section: string): HTMLElement {
  const link = el("a", { href: addressOf(kind, id) }, id);
  link.addEventListener("click", () => setTimeout(() => goTo(section)));
  return link;
}

export const vehicleLink = (id: string): HTMLElement => linkTo("car", id, "vehicle");

export const messageLink = (id: string): HTMLElement => linkTo("message", id, "replay");
