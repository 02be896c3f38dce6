import type { FrameRadio } from "../../scenario/scenario.js";
import { fromDecibels, LOCK, NOISE, PREAMBLE } from "../phy.js";
import { PathLoss } from "../propagation.js";
import { Fate } from "./channel-tally.js";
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
    const { sender } = transmission;
    const { place, random, hearers, powers } = sender;
    const loss = this.#loss;
    const time = now / 1e6;
    let heard = 0;
    if (!this.places) {
      for (const peer of sender.paths.peers) {
        hearers[heard] = peer;
        powers[heard++] = loss.power(0, random);
      }
    } else if (place.moveTo(time)) {
      for (const other of this.places.near(sender, time)) {
        const squared = other.place.distanceSquared(place, time);
        const reach = loss.reach(Math.max(sender.range, other.range));
        if (!(squared <= reach * reach) || now > other.leaves) continue;
        const power = loss.power(squared, random);
        if (power < FAINTEST) continue;
        hearers[heard] = other;
        powers[heard++] = power;
      }
    }
    transmission.heard = heard;
    for (let index = 0; index < heard; index++) hearers[index].receiver.arrive(transmission, powers[index], now);
  }

  /** Takes the transmission off the air. Each hearer is left knowing whether it `hasReceived` it. */
  clear(transmission: Transmission): void {
    const { sender, heard, end } = transmission;
    const { hearers, powers } = sender;
    for (let index = 0; index < heard; index++) {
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
    if (heard !== transmission || heardPower < LOCK.power) return Fate.faded;
    if (hasReceived) return Fate.arrived;
    const { sender, start, end, curve } = transmission;
    const alone = curve.errors(heardPower / NOISE, end - start - PREAMBLE);
    if (alone === 0) return Fate.collided;
    return alone < (Number.isNaN(tolerance) ? -Math.log(sender.random.double()) : tolerance)
      ? Fate.collided
      : Fate.faded;
  }
}
