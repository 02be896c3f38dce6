// Among buildings, few of the stations within a signal's reach can hear it. A sender may send hundreds of frames while the
// nodes move a metre, so it keeps a list of those that are not sure to stay behind walls. The list changes no result.
import type { PathLoss } from "../space/propagation.js";
import type { Station } from "./station.js";

/** In seconds. */
const LIFETIME = 0.2;

interface Shortlist {
  /** What it was chosen from. */
  near: readonly Station[];
  until: number;
  stations: readonly Station[];
}

export class Shortlists {
  readonly #loss: PathLoss;
  readonly #bySender = new WeakMap<Station, Shortlist>();

  constructor(loss: PathLoss) {
    this.#loss = loss;
  }

  /** Those of `near` that may hear the sender, in the same order. The sender must have been moved to this time. */
  of(sender: Station, near: readonly Station[], time: number): readonly Station[] {
    const known = this.#bySender.get(sender);
    if (known?.near === near && time < known.until) return known.stations;
    const until = Math.min(time + LIFETIME, sender.place.turnsAt);
    const ownTravel = sender.place.travel(time, until);
    const stations = near.filter(({ place, range }) => {
      const margin = place.moveTo(time) ? Math.max(ownTravel, place.travel(time, until)) : Infinity;
      if (margin === Infinity) return true;
      const furthest = this.#loss.reach(Math.max(sender.range, range)) + 2 * margin;
      if (place.distanceSquared(sender.place, time) > furthest * furthest) return false;
      return !this.#loss.staysSilent(sender.place, place, margin);
    });
    this.#bySender.set(sender, { near, until, stations });
    return stations;
  }
}
