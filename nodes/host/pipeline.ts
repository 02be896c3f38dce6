import type { Schedule } from "../../src/wire/messages.js";
import type { RunContext } from "../agent/run-context.js";
import type { Timeline } from "../agent/timeline.js";
import { AgentSet } from "./agent-set.js";
import type { Stepper, StepperNeeds } from "./stepper.js";

export const isPipelined = ({ settings, protocols }: RunContext): boolean =>
  settings.mayRunAhead && protocols.every(({ isOpenLoop }) => isOpenLoop);

/** Runs a node through step `until`, many steps at a time. It must have accepted all that its protocol will hear of. */
function runAhead(timeline: Timeline, until: number): void {
  for (let first = timeline.nextStep; first <= until; first = timeline.nextStep) {
    const last = Math.max(first, Math.min(until, timeline.nextDelivery));
    timeline.transmit(first, last);
    timeline.deliver(last);
  }
}

/**
 * Under an open-loop protocol, cause runs one way: from the nodes that only send, to what the others send, to what
 * those decode. So each of the three runs a whole schedule at once. Encoding for one schedule comes before decoding for
 * the one before it, which gives a host work while its peers' batches are on the way.
 */
export function pipeline({ context, exchange, progress }: StepperNeeds): Stepper {
  const sources = new AgentSet(context);
  const receivers = new AgentSet(context);
  /** The schedule whose decoding is still to be done. */
  let unfinished: Schedule | undefined;

  const begin = (agents: AgentSet, schedule: Schedule): void => {
    const nodes = schedule.nodes.filter(({ role }) => role.receivesPackets === (agents === receivers));
    agents.router.slabs.reclaim(Math.max(schedule.settled, exchange.acknowledged));
    agents.add({ ...schedule, nodes });
    agents.sleep();
    agents.advance(schedule.until);
  };
  const send = ({ awake, router }: AgentSet, until: number): Promise<void> => {
    for (const { timeline } of awake) runAhead(timeline, until);
    return exchange.send(until, router.takeBatches("toReceivers"));
  };
  const finish = async (): Promise<void> => {
    const schedule = unfinished;
    if (!schedule) return;
    unfinished = undefined;
    await exchange.receive(schedule.until, receivers.router.peerHosts("toReceivers"), receivers);
    exchange.acknowledge(schedule.until);
    receivers.deliver();
    receivers.sleep();
    progress.passed(schedule.until);
    await progress.report(schedule, [sources, receivers], 0);
  };
  const run = async (schedule: Schedule): Promise<void> => {
    const { until } = schedule;
    begin(sources, schedule);
    await send(sources, until);
    sources.deliver();
    sources.sleep();
    await finish();
    begin(receivers, schedule);
    await exchange.receive(until, receivers.router.peerHosts("toSources"), receivers);
    await send(receivers, until);
    unfinished = schedule;
    if (schedule.last) await finish();
  };
  const hasNoLinks = ({ all }: AgentSet): boolean => [...all.values()].every(({ links }) => links.all.length === 0);

  return async (schedule) => {
    const { nodes, legs, grants } = schedule;
    // A schedule with nothing in it but timers may last for days. No other host waits for it, so it is run in parts.
    if (nodes.length + legs.length + grants.length === 0 && hasNoLinks(sources) && hasNoLinks(receivers)) {
      for (;;) {
        await finish();
        const until = Math.min(sources.nextStep, receivers.nextStep) + schedule.reportEvery;
        if (until >= schedule.until) break;
        await run({ ...schedule, until, last: false });
      }
    }
    await run(schedule);
  };
}
