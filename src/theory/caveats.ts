// Where a scenario breaks an assumption of the closed forms.
import { CHANNELS } from "../radio/channels.js";
import { isMixed, type Scenario } from "../scenario/scenario.js";
import { rampPackets, reach, type Setting } from "./throughput.js";

export interface Caveat {
  assumption: "protocol" | "channel" | "one kind" | "stock" | "whole packets" | "road ends" | "steady supply";
  message: string;
}

/** A smaller share of the throughput is not worth a word. */
const NOTABLE = 0.01;

/** The same for the mean download time, whose formula is rougher. */
const NOTABLE_DELAY = 0.05;

const rounded = (value: number): number => Number(value.toPrecision(3));

/** With one of these, the forms describe another system, and a run does not show them. */
export function otherSystem(scenario: Scenario): Caveat[] {
  const { protocol, radio } = scenario;
  const caveats: Caveat[] = [];
  if (!("name" in protocol) || protocol.name !== "two-hop" || Object.values(protocol.options).some(Boolean)) {
    caveats.push({
      assumption: "protocol",
      message: "The formulas are for two-hop with no options, not for this protocol.",
    });
  }
  if (CHANNELS[radio.channel].interferes || radio.loss > 0) {
    caveats.push({
      assumption: "channel",
      message: "The formulas are for the ideal channel with no loss, not for this radio.",
    });
  }
  if (isMixed(scenario)) {
    caveats.push({ assumption: "one kind", message: "The formulas are for one file, and nodes that are all alike." });
  }
  return caveats;
}

function stockCaveat(setting: Setting): Caveat[] {
  const { road, range, window, packetRate, mix, continuous } = setting;
  const sorted = mix.map(({ velocity }) => velocity).sort((a, b) => a - b);
  // The longest link of each class is with its own kind if they link at all, and else with the nearest velocity.
  const shortfalls = sorted.map((velocity, index) => {
    const others = [sorted[index - 1], sorted[index + 1]].filter((other) => other !== undefined);
    const nearest =
      continuous || window === "range" ? 0 : Math.min(...others.map((other) => Math.abs(other - velocity)));
    const wanted = Math.floor((packetRate / 2) * Math.min(reach(setting) / nearest, road.length / Math.abs(velocity)));
    return { velocity, wanted, held: rampPackets(velocity, setting) };
  });
  const worst = shortfalls.reduce((one, other) => (other.wanted - other.held > one.wanted - one.held ? other : one));
  if (worst.wanted <= worst.held) return [];
  const remedy = road.infostations.includes(worst.velocity > 0 ? 0 : road.length)
    ? `A road.rampSpeed of ${rounded((0.995 * packetRate * range) / worst.wanted)} m/s would give enough.`
    : "Some vehicles have no infostation at their entrance.";
  const message = `Too little stock: a link can want ${worst.wanted} packets, and the ramp gives ${worst.held}. Slots will starve. ${remedy}`;
  return [{ assumption: "stock", message }];
}

/** The losses are shares of the throughput. */
export function caveatsOf(scenario: Scenario, setting: Setting, lost: Record<"atEnds" | "inParts", number>): Caveat[] {
  const caveats = [...otherSystem(scenario), ...stockCaveat(setting)];
  if (lost.inParts > NOTABLE) {
    const message = `Few slots a link: each loses the part-packet at its end, ${rounded(100 * lost.inParts)}% of the throughput.`;
    caveats.push({ assumption: "whole packets", message });
  }
  if (lost.atEnds > NOTABLE) {
    const message = `A short road: nobody drives beyond its ends, which costs ${rounded(100 * lost.atEnds)}% of the throughput.`;
    caveats.push({ assumption: "road ends", message });
  }
  return caveats;
}

/** What bears on the download time alone. `delay` is a share of its mean. */
export function timeCaveats(delay: number): Caveat[] {
  if (!(delay > NOTABLE_DELAY)) return [];
  const message = `Few links a download: packets come in bursts, which makes the mean download time roughly ${Math.round(100 * delay)}% longer.`;
  return [{ assumption: "steady supply", message }];
}
