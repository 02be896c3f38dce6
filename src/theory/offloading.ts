// How much of a file's delivery an epidemic takes off the cellular network.
import { sumOf } from "../base/arithmetic.js";

export interface Offloading {
  nodes: number;
  /** How many of them get the file by cellular at time 0. */
  seeds: number;
  /** λ D: how often one pair meets before the deadline, on average. */
  meetings: number;
}

/**
 * The chance of each number of holders at the deadline. On Poisson meetings, i holders become i + 1 at the rate
 * λ i (N − i). The chain is solved by uniformisation, which adds only positive terms.
 */
function holdersAtDeadline({ nodes, seeds, meetings }: Offloading): number[] {
  const rates = Array.from({ length: nodes + 1 }, (_, holders) => meetings * holders * (nodes - holders));
  const most = Math.max(...rates);
  const chances = rates.map(() => 0);
  let state = rates.map((_, holders) => Number(holders === seeds));
  let logWeight = -most;
  for (let jumps = 0; jumps < most + 12 * Math.sqrt(most) + 30; jumps++) {
    for (const [holders, chance] of state.entries()) chances[holders] += Math.exp(logWeight) * chance;
    state = state.map(
      (chance, holders, all) =>
        chance * (1 - rates[holders] / most) + (holders > 0 ? (all[holders - 1] * rates[holders - 1]) / most : 0),
    );
    logWeight += Math.log(most / (jumps + 1));
  }
  return chances;
}

/** The share of the nodes that get the file from another node, since the seeds and the late ones get it by cellular. */
export function shareOffloaded(setting: Offloading): { mean: number; deviation: number } {
  const chances = holdersAtDeadline(setting);
  const moment = (power: number): number =>
    sumOf(chances, (chance, holders) => chance * ((holders - setting.seeds) / setting.nodes) ** power);
  return { mean: moment(1), deviation: Math.sqrt(moment(2) - moment(1) ** 2) };
}
