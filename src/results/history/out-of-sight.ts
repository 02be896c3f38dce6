// When a node had others within range, but a building between. It is worked out from the run's tracks and buildings, so
// it costs the run nothing, and is as exact as the tracks are.
import { addToGroup } from "../../base/grouping.js";
import { TOLERANCE } from "../../base/time.js";
import { Obstacles } from "../../map/buildings/obstacles.js";
import type { Interval } from "../../mobility/link-window.js";
import { type Leg, withinRange, withinSight } from "../../mobility/proximity.js";
import { groupsOf, heedsBuildings, MAIN_RADIO_NAME } from "../../scenario/scenario.js";
import { buildingsOf, infostationsOf, type Run, tracksOf } from "../folder/read-run.js";

export interface HiddenTime {
  peer: string;
  from: number;
  until: number;
}

/** The parts of a time that are left once these are taken out. They lie within it, in order. */
function gapsIn([start, end]: Interval, taken: readonly Interval[]): Interval[] {
  const edges = [start, ...taken.flat(), end];
  return edges.flatMap((from, index): Interval[] =>
    index % 2 === 0 && edges[index + 1] - from > TOLERANCE ? [[from, edges[index + 1]]] : [],
  );
}

export class SightHistory {
  readonly #run: Run;
  readonly #obstacles: Obstacles;
  readonly #legs = new Map<string, Leg[]>();
  /** Of the main radio, for each node that has that. */
  readonly #ranges = new Map<string, number>();

  /** There is none unless the run's main radio heeded buildings. */
  static of(run: Run): SightHistory | undefined {
    return heedsBuildings(run.scenario.radio) ? new SightHistory(run) : undefined;
  }

  private constructor(run: Run) {
    const { scenario } = run;
    const groups = groupsOf(scenario);
    const note = (id: string, range = scenario.radio.range, radios = [MAIN_RADIO_NAME]): void => {
      if (radios.includes(MAIN_RADIO_NAME)) this.#ranges.set(id, range);
    };
    this.#run = run;
    this.#obstacles = new Obstacles(buildingsOf(run));
    for (const [number, id] of infostationsOf(run).entries())
      note(id, scenario.road.infostationRanges?.[number], scenario.infostations?.radios);
    for (const { id, group = "" } of run.vehicles()) note(id, groups[group]?.range, groups[group]?.radios);
    for (const { id, ...move } of tracksOf(run)) {
      const leg: Leg = { kind: "leg", node: 0, ...move };
      addToGroup(this.#legs, id, leg);
    }
  }

  /** In order of time. By default, every other node is among the `peers`. */
  hiddenFrom(id: string, peers: Iterable<string> = this.#ranges.keys()): HiddenTime[] {
    const times = [...peers].flatMap((peer) => (peer === id ? [] : this.#between(id, peer)));
    return times.sort((one, other) => one.from - other.from);
  }

  #between(id: string, peer: string): HiddenTime[] {
    const choose = this.#run.scenario.radio.ranges === "smaller" ? Math.min : Math.max;
    const range = choose(this.#ranges.get(id) ?? Number.NaN, this.#ranges.get(peer) ?? Number.NaN);
    const own = this.#legs.get(id) ?? [];
    const its = this.#legs.get(peer) ?? [];
    const times: HiddenTime[] = [];
    for (let one = 0, other = 0; one < own.length && other < its.length; ) {
      const near = withinRange(own[one], its[other], range);
      for (const [from, until] of near ? gapsIn(near, withinSight(own[one], its[other], near, this.#obstacles)) : []) {
        const last = times.at(-1);
        if (last && from <= last.until + TOLERANCE) last.until = until;
        else times.push({ peer, from, until });
      }
      if (own[one].end < its[other].end) one++;
      else other++;
    }
    return times;
  }
}
