import type { Obstacles } from "../../map/buildings/obstacles.js";
import type { FrameRadio } from "../../scenario/scenario.js";
import { type Levels, levelsOf, PREAMBLE } from "../air/phy.js";
import { Places } from "../space/places.js";
import { PathLoss } from "../space/propagation.js";
import { Fate } from "./channel-tally.js";
import { Shortlists } from "./shortlists.js";
import type { Station, Transmission } from "./station.js";

function addHearer(sender: Station, hearer: Station, power: number): void {
  sender.hearers[sender.hearerCount] = hearer;
  sender.powers[sender.hearerCount++] = power;
}

/** Carries each transmission to the antennas that it reaches, and finds which of them receive it. */
export class Signals {
  /** Undefined where there are no positions: a node is then heard by those that it has links with. */
  readonly places: Places<Station> | undefined;
  /** Takes a station whose channel has turned idle. */
  onIdle: (station: Station) => void = () => {};
  readonly levels: Levels;
  readonly #loss: PathLoss;
  readonly #shortlists: Shortlists | undefined;
  /** Counts the calls of `forgetHearers`. A station's list of hearers is valid only for the count at which it was made. */
  #version = 0;

  /** `radio.range` is the longest of any node. */
  constructor(radio: FrameRadio, hasPositions: boolean, obstacles?: Obstacles) {
    this.levels = levelsOf(radio);
    this.#loss = new PathLoss(radio, obstacles);
    this.#shortlists = this.#loss.hasObstacles ? new Shortlists(this.#loss) : undefined;
    this.places = hasPositions ? new Places(this.#loss.reach(radio.range)) : undefined;
  }

  /** Call when nodes, moves or times of leaving are added. */
  forgetHearers(): void {
    this.#version++;
  }

  /** Finds the sender's hearers, and lets the transmission arrive at them. */
  spread(transmission: Transmission, now: number): void {
    const { sender } = transmission;
    if (!this.places) this.#findLinked(sender);
    else if (!(now < sender.sameHearersUntil && sender.hearersVersion === this.#version))
      this.#findNear(sender, this.places, now);
    const { hearers, powers, hearerCount } = sender;
    for (let index = 0; index < hearerCount; index++) {
      const hearer = hearers[index];
      const { receiver, backoff } = hearer;
      receiver.arrive(transmission, powers[index], now);
      if (backoff.isBusy === receiver.isBusy) continue;
      if (backoff.isBusy) this.onIdle(hearer);
      else backoff.turnBusy(now);
    }
  }

  /**
   * Takes the transmission off the air. Each hearer is left knowing whether it `hasReceived` it. Those that have, and
   * that it was not for, keep off the channel until `reservedUntil`.
   */
  clear(transmission: Transmission, reservedUntil: number): void {
    const { sender, frame, end, serial } = transmission;
    const { hearers, powers, hearerCount } = sender;
    const addressee = frame?.path?.peer;
    for (let index = 0; index < hearerCount; index++) {
      const hearer = hearers[index];
      const { receiver, backoff } = hearer;
      const errors = receiver.depart(transmission, powers[index], end);
      hearer.heard = powers[index] < this.levels.lock ? -1 : serial;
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
    const alone = curve.errors(heardPower / this.levels.noise, end - start - PREAMBLE);
    if (alone === 0) return Fate.collided;
    return alone < (Number.isNaN(tolerance) ? -Math.log(sender.random.double()) : tolerance)
      ? Fate.collided
      : Fate.faded;
  }

  #findLinked(sender: Station): void {
    sender.hearerCount = 0;
    for (const peer of sender.paths.peers) addHearer(sender, peer, this.#loss.onDisc);
  }

  /** On a disc with no buildings, they stay the same until a node could have crossed its edge, has turned, or has left. */
  #findNear(sender: Station, places: Places<Station>, now: number): void {
    const { place, random } = sender;
    const loss = this.#loss;
    const time = now / 1e6;
    sender.hearerCount = 0;
    if (!place.moveTo(time)) return;
    const around = places.near(sender, time);
    const near = this.#shortlists?.of(sender, around, time) ?? around;
    let until = loss.isPlainDisc ? places.until : time;
    for (let index = 0; index < near.length; index++) {
      const other = near[index];
      const squared = other.place.distanceSquared(place, time);
      const furthest = loss.reach(Math.max(sender.range, other.range));
      if (until > time) {
        const margin = Math.abs(Math.sqrt(squared) - furthest);
        until = Math.min(until, other.place.staysWithin(margin, place, time), other.leaves / 1e6);
      }
      if (!(squared <= furthest * furthest) || now > other.leaves) continue;
      const power = loss.power(squared, place, other.place, time, random);
      if (power >= this.levels.faintest) addHearer(sender, other, power);
    }
    sender.sameHearersUntil = 1e6 * until - 1;
    sender.hearersVersion = this.#version;
  }
}
