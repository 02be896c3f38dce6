// What a frame costs on an 802.11p channel of 10 MHz, by the standard's timing and Bianchi's model of stations that
// all have something to send (IEEE JSAC 18(3), 2000).

import * as phy from "../air/phy.js";

// Seconds.
const SLOT = phy.SLOT / 1e6;
const SIFS = phy.SIFS / 1e6;
const DIFS = SIFS + 2 * SLOT;
/** W, and m: the window doubles up to 1024. */
const WINDOW = phy.ACCESS.dcf.leastWindow + 1;
const DOUBLINGS = 6;

/** This channel takes any bit rate, and so needs no whole number of bits in a symbol. */
function duration(bytes: number, bitRate: number): number {
  const symbol = phy.SYMBOL / 1e6;
  return phy.PREAMBLE / 1e6 + symbol * Math.ceil((phy.PADDING_BITS + 8 * bytes) / (bitRate * symbol) - 1e-9);
}

/** Seconds for which a frame with `bytes` of payload is on the air. */
export function frameDuration(bytes: number, bitRate: number): number {
  return duration(bytes + phy.MAC_BYTES, bitRate);
}

/** tau: the probability that a station sends in a slot, when each collision doubles its window. */
function attemptProbability(stations: number): number {
  let low = 0;
  let high = 1;
  for (let halvings = 0; halvings < 50; halvings++) {
    const guess = (low + high) / 2;
    const collision = 1 - (1 - guess) ** (stations - 1);
    let series = 0;
    for (let stage = 0; stage < DOUBLINGS; stage++) series += (2 * collision) ** stage;
    if (2 / (1 + WINDOW + collision * WINDOW * series) > guess) low = guess;
    else high = guess;
  }
  return low;
}

/** The channel's time, idle slots and collisions included, that a frame takes among a number of stations. */
export class Contention {
  /** The probability that a broadcast collides. Nobody acknowledges one, so it is not sent again. */
  readonly broadcastLoss: number;
  readonly #bitRate: number;
  readonly #acknowledgement: number;
  /** For each unicast frame that gets through, and each broadcast that is tried. */
  readonly #unicast: { idleSlots: number; transmissions: number };
  readonly #broadcast: { idleSlots: number; transmissions: number };

  constructor(stations: number, bitRate: number) {
    const per = (frames: number, tau: number): { idleSlots: number; transmissions: number } => {
      const idle = (1 - tau) ** stations;
      return { idleSlots: idle / frames, transmissions: (1 - idle) / frames };
    };
    const tau = attemptProbability(stations);
    const broadcastTau = 2 / (WINDOW + 1);
    this.#unicast = per(stations * tau * (1 - tau) ** (stations - 1), tau);
    this.#broadcast = per(stations * broadcastTau, broadcastTau);
    this.broadcastLoss = 1 - (1 - broadcastTau) ** (stations - 1);
    this.#bitRate = bitRate;
    this.#acknowledgement = SIFS + duration(phy.ACK_BYTES, phy.ackRate(bitRate));
  }

  /** After a collision, the senders wait as long as the acknowledgement would have taken. */
  unicast(bytes: number): number {
    const { idleSlots, transmissions } = this.#unicast;
    return idleSlots * SLOT + transmissions * (frameDuration(bytes, this.#bitRate) + this.#acknowledgement + DIFS);
  }

  broadcast(bytes: number): number {
    const { idleSlots, transmissions } = this.#broadcast;
    return idleSlots * SLOT + transmissions * (frameDuration(bytes, this.#bitRate) + DIFS);
  }
}
