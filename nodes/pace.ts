// The two ways in which a host works through its schedules. Both give the same results.

import type { SourceBlocks } from "../src/coding/source-blocks.js";
import type { NodeKind } from "../src/mobility/mobility.js";
import { endOfStep } from "../src/time.js";
import type { Schedule } from "../src/wire/messages.js";
import type { AgentSettings } from "./agent-settings.js";
import type { Exchange } from "./exchange.js";
import type { Adviser } from "./program/adviser.js";
import { Roster } from "./roster.js";

/** The host, as a pace sees it. */
export interface Progress {
  /** The host's nodes have come as far as this step. */
  passed(step: number): void;
  /** The rosters have run all of this schedule. */
  finish(schedule: Schedule, rosters: readonly Roster[]): Promise<void>;
}

type Pace = (schedule: Schedule, source: SourceBlocks | undefined) => Promise<void>;

/** A protocol may react to any peer, so hosts that share an open link swap a parcel in every step. */
export function lockstep(settings: AgentSettings, exchange: Exchange, progress: Progress, adviser?: Adviser): Pace {
  const roster = new Roster(settings);
  return async (schedule, source) => {
    roster.add(schedule, source);
    for (let step = roster.nextStep(); step <= schedule.until; step = roster.nextStep()) {
      roster.slabs.reclaim(Math.max(schedule.settled, exchange.acknowledged));
      roster.advance(step);
      if (adviser) await adviser.beforeStep(step, roster.linked);
      const parcels = roster.transmit();
      await exchange.send(step, parcels);
      await exchange.receive(step, parcels.keys(), roster);
      exchange.acknowledge(step);
      roster.deliver();
      if (adviser) await adviser.afterStep(endOfStep(step, settings.step));
      progress.passed(step);
    }
    // A host whose nodes have all left may be dismissed before the last schedule.
    const end = endOfStep(schedule.until, settings.step);
    if (adviser && (schedule.last || roster.isEmptyAfter(end))) await adviser.conclude(end);
    await progress.finish(schedule, [roster]);
  };
}

/**
 * Under an open-loop protocol, cause runs one way: from infostations, to what vehicles send, to what they decode.
 * So each of the three runs a whole schedule at once. Encoding for one schedule comes before decoding for the one
 * before it, which gives a host work while its peers' parcels are on the way.
 */
export function pipeline(settings: AgentSettings, exchange: Exchange, progress: Progress): Pace {
  const rosters: Record<NodeKind, Roster> = { infostation: new Roster(settings), vehicle: new Roster(settings) };
  const { infostation: infostations, vehicle: vehicles } = rosters;
  let unfinished: Schedule | undefined;

  const begin = (kind: NodeKind, { nodes, legs, grants, until, settled }: Schedule, source?: SourceBlocks): void => {
    rosters[kind].slabs.reclaim(Math.max(settled, exchange.acknowledged));
    rosters[kind].add({ nodes: nodes.filter((plan) => plan.kind === kind), legs, grants }, source);
    rosters[kind].advance(until);
  };
  const finish = async (schedule: Schedule): Promise<void> => {
    await exchange.receive(schedule.until, vehicles.peerHosts("vehicle"), vehicles);
    exchange.acknowledge(schedule.until);
    vehicles.record();
    progress.passed(schedule.until);
    await progress.finish(schedule, [infostations, vehicles]);
  };

  return async (schedule, source) => {
    const { until } = schedule;
    begin("infostation", schedule, source);
    await exchange.send(until, infostations.runAhead());
    infostations.record();
    if (unfinished) await finish(unfinished);
    begin("vehicle", schedule);
    await exchange.receive(until, vehicles.peerHosts("infostation"), vehicles);
    await exchange.send(until, vehicles.runAhead());
    unfinished = schedule;
    if (schedule.last) await finish(schedule);
  };
}
