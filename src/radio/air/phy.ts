// IEEE 802.11's OFDM layer in a channel of 10 MHz. Times are whole microseconds, and powers are milliwatts.
import type { AccessClass, BitRate, FrameRadio } from "../../scenario/scenario.js";

export const SLOT = 13;
export const SIFS = 32;
export const DIFS = SIFS + 2 * SLOT;
export const PREAMBLE = 40;
export const SYMBOL = 8;
/** The SERVICE field and the tail. */
export const PADDING_BITS = 16 + 6;
/** The MAC header, LLC/SNAP and the checksum. */
export const MAC_BYTES = 24 + 8 + 4;
export const ACK_BYTES = 14;
const MANDATORY_RATES = [12e6, 6e6, 3e6] as const;

function duration(bytes: number, bitRate: number): number {
  return PREAMBLE + SYMBOL * Math.ceil((1e6 * (PADDING_BITS + 8 * bytes)) / (bitRate * SYMBOL));
}

/** The airtime of a frame with this much payload. */
export const frameTime = (bytes: number, bitRate: number): number => duration(bytes + MAC_BYTES, bitRate);

/** An acknowledgement goes at the highest mandatory rate that is no higher than its frame's. */
export function ackRate<Rate extends number>(bitRate: Rate): Rate | BitRate {
  return MANDATORY_RATES.find((rate) => rate <= bitRate) ?? bitRate;
}

export const ackTime = (bitRate: BitRate): number => duration(ACK_BYTES, ackRate(bitRate));

export const EIFS = SIFS + ackTime(3e6) + DIFS;
export const ACK_TIMEOUT = SIFS + SLOT + PREAMBLE;

/** How a radio contends for the channel. */
export interface Access {
  /** For how long the channel must be idle before a backoff goes on: DIFS, or a class's AIFS. */
  wait: number;
  /** The contention window of a first attempt, and the most that it grows to. */
  leastWindow: number;
  mostWindow: number;
  /** Whether it follows EDCA, whose frames have a longer header. */
  isEdca: boolean;
}

const edca = (slots: number, leastWindow: number, mostWindow: number): Access => ({
  wait: SIFS + slots * SLOT,
  leastWindow,
  mostWindow,
  isEdca: true,
});

/** The classes have the standard's default parameters for stations outside a basic service set. */
export const ACCESS: Record<AccessClass, Access> = {
  dcf: { wait: DIFS, leastWindow: 15, mostWindow: 1023, isEdca: false },
  voice: edca(2, 3, 7),
  video: edca(3, 7, 15),
  "best-effort": edca(6, 15, 1023),
  background: edca(9, 15, 1023),
};
export const QOS_BYTES = 2;
export const ATTEMPTS = 7;
/** From a frame's start until other radios notice it. */
export const DETECTION = 4;

/** Math.pow's last digit depends on the system. */
export const fromDecibels = (decibels: number): number => Math.exp((decibels * Math.LN10) / 10);

export const LOCK_SINR = fromDecibels(4);

/** The powers that matter to a receiver. */
export interface Levels {
  noise: number;
  /** The least at which it locks on to a frame, and at which it senses the channel as busy. */
  lock: number;
  carrierSense: number;
  /** A signal whose mean is below this is not followed. One that has faded below `faintest` is left out of the sums. */
  followed: number;
  faintest: number;
}

/** The defaults are those of ns-3 3.37, which follow the standard where it has a figure. */
export function levelsOf({ sensitivity = -82, noise = -97 }: Pick<FrameRadio, "sensitivity" | "noise">): Levels {
  const followed = Math.min(noise, sensitivity - 15);
  return {
    noise: fromDecibels(noise),
    lock: fromDecibels(sensitivity),
    carrierSense: fromDecibels(sensitivity - 3),
    followed: fromDecibels(followed),
    faintest: fromDecibels(followed - 7),
  };
}

/**
 * The SINR in dB at which a frame of 1,458 bytes has one error on average, and how many times fewer it has for each dB
 * more. They are straight lines through ns-3's error tables, which `bench/peers/ns3-layout.cc --errors` prints.
 */
const CURVES: Record<BitRate, readonly [decibels: number, factor: number]> = {
  3000000: [0.17, 24.9],
  4500000: [2.03, 10.3],
  6000000: [3.15, 20.9],
  9000000: [5.63, 20.3],
  12000000: [8.76, 13.3],
  18000000: [11.87, 14.3],
  24000000: [16.01, 9.4],
  27000000: [17.34, 10],
};
const CURVE_BITS = 8 * 1458;

/** The power at which a radio locks on to a frame on a quiet channel, and a long frame has one error on average. */
export function leastUsablePower(bitRate: BitRate, { lock, noise }: Levels): number {
  return Math.max(lock, noise * Math.max(LOCK_SINR, fromDecibels(CURVES[bitRate][0])));
}

/** One rate's errors. They fall at random, and one spoils its frame. */
export class ErrorCurve {
  readonly #slope: number;
  readonly #offset: number;
  /** Above this SINR, fewer than one long frame in a billion has an error. */
  readonly #clean: number;

  constructor(bitRate: BitRate) {
    const [decibels, factor] = CURVES[bitRate];
    this.#slope = (10 * Math.log(factor)) / Math.LN10;
    this.#offset = decibels * Math.log(factor) + Math.log(bitRate / 1e6 / CURVE_BITS);
    this.#clean = fromDecibels(decibels + Math.log(1e9) / Math.log(factor));
  }

  /** How many bit errors to expect in this much time. `sinr` is a ratio, and not in dB. */
  errors(sinr: number, microseconds: number): number {
    return sinr > this.#clean ? 0 : microseconds * Math.exp(this.#offset - this.#slope * Math.log(sinr));
  }
}
