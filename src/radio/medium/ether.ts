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
  /** Takes a station whose channel has turned idle. */
  onIdle: (station: Station) => void = () => {};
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
    const reach = (hearer: Station, power: number): void => {
      hearers[transmission.heard] = hearer;
      powers[transmission.heard++] = power;
      hearer.receiver.arrive(transmission, power, now);
      if (!hearer.backoff.isBusy && hearer.receiver.isBusy) hearer.backoff.turnBusy(now);
      else if (hearer.backoff.isBusy && !hearer.receiver.isBusy) this.onIdle(hearer);
    };
    if (!this.places) {
      for (const peer of sender.paths.peers) reach(peer, loss.power(0, random));
    } else if (place.moveTo(time)) {
      const near = this.places.near(sender, time);
      for (let index = 0; index < near.length; index++) {
        const other = near[index];
        const squared = other.place.distanceSquared(place, time);
        const furthest = loss.reach(Math.max(sender.range, other.range));
        if (!(squared <= furthest * furthest) || now > other.leaves) continue;
        const power = loss.power(squared, random);
        if (power >= FAINTEST) reach(other, power);
      }
    }
  }

  /**
   * Takes the transmission off the air. Each hearer is left knowing whether it `hasReceived` it. Those that have, and
   * that it was not for, keep off the channel until `reservedUntil`.
   */
  clear(transmission: Transmission, reservedUntil: number): void {
    const { sender, frame, heard, end, serial } = transmission;
    const { hearers, powers } = sender;
    const addressee = frame?.path?.peer;
    for (let index = 0; index < heard; index++) {
      const hearer = hearers[index];
      const { receiver, backoff } = hearer;
      const errors = receiver.depart(transmission, powers[index], end);
      hearer.heard = powers[index] < LOCK.power ? -1 : serial;
      if (hearer.heard === serial) {
        hearer.heardPower = powers[index];
        hearer.tolerance = errors > 0 ? -Math.log(sender.random.double()) : Number.NaN;
        hearer.hasReceived = errors === 0 || errors < hearer.tolerance;
        if (errors >= 0) backoff.received(end, hearer.hasReceived);
        if (addressee && hearer.hasReceived && hearer !== addressee) backoff.reserve(reservedUntil);
      }
      if (backoff.isBusy && !receiver.isBusy) this.onIdle(hearer);
    }
  }

  /** Call after `clear`. A failure is put down to fading if the same frame would have failed on a quiet channel. */
  fateAt(station: Station, transmission: Transmission): Fate {
    if (station.heard !== transmission.serial) return Fate.faded;
    if (station.hasReceived) return Fate.arrived;
    const { heardPower, tolerance } = station;
    const { sender, start, end, curve } = transmission;
    const alone = curve.errors(heardPower / NOISE, end - start - PREAMBLE);
    if (alone === 0) return Fate.collided;
    return alone < (Number.isNaN(tolerance) ? -Math.log(sender.random.double()) : tolerance)
      ? Fate.collided
      : Fate.faded;
  }
}
