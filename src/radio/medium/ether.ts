import type { FrameRadio } from "../../scenario/scenario.js";
import { fromDecibels, LOCK, NOISE, PREAMBLE } from "../phy.js";
import { PathLoss } from "../propagation.js";
import type { Fate } from "./channel-tally.js";
import { Places } from "./places.js";
import type { Station, Transmission } from "./station.js";

/** A frame that has faded below this is left out of the sums. */
const FAINTEST = fromDecibels(-104);

/** Carries each transmission to the antennas that it reaches, and finds which of them receive it. */
export class Ether {
  /** Undefined where there are no positions: a node is then heard by those that it has links with. */
  readonly places: Places<Station> | undefined;
  readonly #loss: PathLoss;

  /** `radio.range` is the longest of any node. */
  constructor({ propagation, power, range }: FrameRadio, hasPositions: boolean) {
    this.#loss = new PathLoss(propagation, power);
    this.places = hasPositions ? new Places(this.#loss.reach(range)) : undefined;
  }

  /** Fills in the transmission's hearers, and lets it arrive at them. */
  spread(transmission: Transmission, now: number): void {
    const { sender, hearers, powers } = transmission;
    const { place, random } = sender;
    const [loss, time] = [this.#loss, now / 1e6];
    if (!this.places) {
      for (const { peer } of sender.paths.values()) {
        hearers.push(peer);
        powers.push(loss.power(0, random));
      }
    } else if (place.moveTo(time)) {
      for (const other of this.places.near(sender, time)) {
        if (now > other.leaves || !other.place.moveTo(time)) continue;
        const dx = other.place.x - place.x;
        const dy = other.place.y - place.y;
        const reach = loss.reach(Math.max(sender.range, other.range));
        const power = dx * dx + dy * dy > reach * reach ? 0 : loss.power(dx * dx + dy * dy, random);
        if (power < FAINTEST) continue;
        hearers.push(other);
        powers.push(power);
      }
    }
    for (let index = 0; index < hearers.length; index++)
      hearers[index].receiver.arrive(transmission, powers[index], now);
  }

  /** Takes the transmission off the air. Each hearer is left knowing whether it `hasReceived` it. */
  clear(transmission: Transmission): void {
    const { sender, hearers, powers, end } = transmission;
    for (let index = 0; index < hearers.length; index++) {
      const hearer = hearers[index];
      const errors = hearer.receiver.depart(transmission, powers[index], end);
      hearer.heard = transmission;
      hearer.heardPower = powers[index];
      hearer.tolerance = errors > 0 ? -Math.log(sender.random.double()) : Number.NaN;
      hearer.hasReceived = errors === 0 || errors < hearer.tolerance;
      if (errors >= 0) hearer.backoff.received(end, hearer.hasReceived);
    }
  }

  /** Call after `clear`. A failure is put down to fading if the same frame would have failed on a quiet channel. */
  fateAt(station: Station, transmission: Transmission): Fate {
    const { heard, heardPower, hasReceived, tolerance } = station;
    if (heard !== transmission || heardPower < LOCK.power) return "faded";
    if (hasReceived) return "arrived";
    const { sender, start, end, curve } = transmission;
    const alone = curve.errors(heardPower / NOISE, end - start - PREAMBLE);
    if (alone === 0) return "collisions";
    return alone < (Number.isNaN(tolerance) ? -Math.log(sender.random.double()) : tolerance) ? "collisions" : "faded";
  }

  /** NaN if either is nowhere. */
  distance({ place: one }: Station, { place: other }: Station, now: number): number {
    if (!(this.places && one.moveTo(now / 1e6) && other.moveTo(now / 1e6))) return Number.NaN;
    return Math.sqrt((one.x - other.x) * (one.x - other.x) + (one.y - other.y) * (one.y - other.y));
  }
}
