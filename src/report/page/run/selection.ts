// The selected vehicle lives in the address, so that it can be sent to someone, and the back button undoes it.
import { el } from "../parts/dom.js";

const addressOf = (id: string): string => `#car=${encodeURIComponent(id)}`;

export function select({ id }: { id: string }): void {
  location.hash = addressOf(id);
}

export const selectedId = (): string | null => new URLSearchParams(location.hash.slice(1)).get("car");

export const vehicleLink = (id: string): HTMLElement => el("a", { href: addressOf(id) }, id);
