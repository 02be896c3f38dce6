// The two ways in which a host works through its schedules. Both give the same results.

import { endOfStep } from "../../src/base/time.js";
import { doChore } from "../../src/coding/runtime/chores.js";
import type { NodeKind } from "../../src/mobility/mobility.js";
import type { FrameRequest, Outcome } from "../../src/radio/air/frames.js";
import type { Schedule } from "../../src/wire/messages.js";
import type { Agent } from "../agent/agent.js";
import type { AgentSettings } from "../agent/agent-settings.js";
import type { Library } from "../packets/library.js";
import type { ProgramDriver } from "../program/driver.js";
import { CHANNELS } from "../radio/channels.js";
import { AgentSet } from "./agent-set.js";
import type { Exchange } from "./exchange.js";

/** The host, as a stepper sees it. */
export interface Progress {
  /** The host's nodes have come as far as this step. */
  passed(step: number): void;
  /** Has the 802.11p medium run this step, with these frames more. */
  air(step: number, frames: FrameRequest[]): Promise<Outcome[]>;
  /** These agents have run all of this schedule: in lockstep, in this many `steps`. */
  finish(schedule: Schedule, sets: readonly AgentSet[], steps?: number): Promise<void>;
}

interface Workings {
  settings: AgentSettings;
  library: Library;
  exchange: Exchange;
  progress: Progress;
  driver?: ProgramDriver;
}

type Stepper = (schedule: Schedule) => Promise<void>;

/** A protocol may react to any peer, so hosts that share an open link swap a batch in every step. */
function lockstep({ settings, library, exchange, progress, driver }: Workings): Stepper {
  const agents = new AgentSet(settings, library);
  const { queued } = CHANNELS[settings.air.channel];
  const meanwhile = (others: Agent[]): void => {
    agents.transmitEarly(others);
    doChore();
  };
  return async (schedule) => {
    let steps = 0;
    agents.add(schedule);
    await driver?.answer();
    agents.rest();
    for (let step = agents.nextStep(); step <= schedule.until; step = agents.nextStep(), steps++) {
      agents.router.slabs.reclaim(Math.max(schedule.settled, exchange.acknowledged));
      agents.advance(step);
      if (driver) await driver.beforeStep?.(step, agents.awake, meanwhile);
      agents.transmit();
      if (driver) await driver.answer();
      if (queued) agents.hear(await progress.air(step, agents.takeRequests()));
      const batches = exchange.withoutOwnEmpty(agents.router.takeBatches());
      await exchange.send(step, batches);
      await exchange.receive(step, batches.keys(), agents);
      exchange.acknowledge(step);
      agents.deliver();
      if (driver) await driver.afterStep(step, endOfStep(step, settings.step));
      agents.rest();
      progress.passed(step);
    }
    // A host whose nodes have all left may be dismissed before the last schedule.
    const end = endOfStep(schedule.until, settings.step);
    if (driver && (schedule.last || agents.isEmptyAfter(end))) await driver.conclude(end);
    await progress.finish(schedule, [agents], steps);
  };
}

/** Runs the steps after `done` through `until`, for an agent that has accepted all that its protocol will hear of. */
function runAhead(agent: Agent, done: number, until: number): void {
  for (let last = done; ; ) {
    const first = Math.max(last + 1, Math.min(agent.links[0]?.openingStep ?? Infinity, agent.nextWaking));
    if (first > until) return;
    last = Math.max(first, Math.min(until, agent.nextNews));
    agent.transmit(first, last);
    agent.deliver(last);
  }
}

/**
 * Under an open-loop protocol, cause runs one way: from infostations, to what vehicles send, to what they decode.
 * So each of the three runs a whole schedule at once. Encoding for one schedule comes before decoding for the one
 * before it, which gives a host work while its peers' batches are on the way.
 */
function pipeline({ settings, library, exchange, progress }: Workings): Stepper {
  const sets: Record<NodeKind, AgentSet> = {
    infostation: new AgentSet(settings, library),
    vehicle: new AgentSet(settings, library),
  };
  const { infostation: infostations, vehicle: vehicles } = sets;
  let previous: Schedule | undefined;

  const begin = (kind: NodeKind, schedule: Schedule): void => {
    const { nodes, until, settled } = schedule;
    sets[kind].router.slabs.reclaim(Math.max(settled, exchange.acknowledged));
    sets[kind].add({ ...schedule, nodes: nodes.filter((plan) => plan.kind === kind) });
    sets[kind].rest();
    sets[kind].advance(until);
  };
  const send = ({ awake, router }: AgentSet, until: number): Promise<void> => {
    for (const agent of awake) runAhead(agent, previous?.until ?? -Infinity, until);
    return exchange.send(until, router.takeBatches("vehicle"));
  };
  const finish = async (schedule: Schedule): Promise<void> => {
    await exchange.receive(schedule.until, vehicles.router.peerHosts("vehicle"), vehicles);
    exchange.acknowledge(schedule.until);
    vehicles.deliver();
    vehicles.rest();
    progress.passed(schedule.until);
    await progress.finish(schedule, [infostations, vehicles]);
  };

  return async (schedule) => {
    const { until } = schedule;
    begin("infostation", schedule);
    await send(infostations, until);
    infostations.deliver();
    infostations.rest();
    if (previous) await finish(previous);
    begin("vehicle", schedule);
    await exchange.receive(until, vehicles.router.peerHosts("infostation"), vehicles);
    await send(vehicles, until);
    previous = schedule;
    if (schedule.last) await finish(schedule);
  };
}

export const isPipelined = ({ openLoop, air, groups }: AgentSettings): boolean =>
  openLoop && groups.length === 0 && !CHANNELS[air.channel].contended;

export const stepperFor = (workings: Workings): Stepper =>
  (isPipelined(workings.settings) ? pipeline : lockstep)(workings);
