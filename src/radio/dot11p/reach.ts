// How far an 802.11p signal carries, set against the range within which links open.
import { metres } from "../../base/numbers.js";
import type { FrameRadio } from "../../scenario/scenario.js";
import { fromDecibels, leastUsablePower, levelsOf } from "../air/phy.js";

/** A range up to this many times the reach is not a mistake, since links then merely open a little before they work. */
const ORDINARY_EXCESS = 1.5;
/** With fading, the mean signal must also fall this far short, in dB. Under 1% of Rayleigh-faded frames then arrive. */
const FADING_MARGIN = 7;
/** The same for shadowing, in deviations. */
const SHADOWING_MARGIN = 2.33;

/** A warning if links open far beyond the distance at which frames arrive. `range` is the longest of any node. */
export function reachWarnings(radio: FrameRadio): string[] {
  const { propagation, power, bitRate, range } = radio;
  if (propagation === "disc") return [];
  const { exponent, referenceLoss, nakagami, shadowing = 0 } = propagation;
  const distanceAt = (margin: number): number =>
    Math.exp(
      Math.log(fromDecibels(power - referenceLoss + margin) / leastUsablePower(bitRate, levelsOf(radio))) / exponent,
    );
  const reach = distanceAt(0);
  const margin = (nakagami === undefined ? 0 : FADING_MARGIN) + SHADOWING_MARGIN * shadowing;
  if (range <= Math.max(ORDINARY_EXCESS * reach, distanceAt(margin))) return [];
  return [
    `The range of ${metres(range)} is far beyond the signal's reach, which is about ${metres(reach)}. Nodes spend ` +
      "their airtime on peers that cannot hear them, so the near ones get less. Lower radio.range, or raise radio.power",
  ];
}
