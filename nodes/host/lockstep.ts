import { endOfStep } from "../../src/base/time.js";
import { Arbiter } from "../../src/radio/exclusive/arbiter.js";
import type { Schedule } from "../../src/wire/messages.js";
import { AgentSet } from "./agent-set.js";
import { freeFrames } from "./free-frames.js";
import { IdleAgreement } from "./idle-agreement.js";
import type { Stepper, StepperNeeds } from "./stepper.js";

/** A protocol may react to any peer, so hosts that share an open link run the same steps, and swap a batch in each. */
export function lockstep({ context, exchange, progress, driver }: StepperNeeds): Stepper {
  const { settings } = context;
  const agents = new AgentSet(context);
  const hasMedium = settings.radios.some((air) => air.hasMedium);
  const hasTurns = settings.radios.some((air) => air.hasTurns);
  const arbiter = hasTurns && settings.hasOneHost ? new Arbiter(settings.seed, settings.step) : undefined;
  const hasPeers = (): boolean => agents.router.peerHosts().some((host) => host !== exchange.host);
  let lastUntil = -Infinity;

  const report = async (through: Pick<Schedule, "until" | "last">, stepsRun: number): Promise<void> => {
    // A host whose nodes have all left may be dismissed before the last schedule.
    const time = endOfStep(through.until, settings.step);
    if (driver && (through.last || [...agents.all.values()].every(({ clock }) => clock.lastMoment <= time)))
      await driver.conclude(time);
    await progress.report(through, [agents], stepsRun);
  };

  return async (schedule) => {
    const agreement = new IdleAgreement(schedule.hosts);
    let stepsRun = 0;
    agents.add(schedule);
    await driver?.answer();
    agents.sleep();
    let step = hasPeers() ? lastUntil + 1 : agents.nextStep;
    while (step <= schedule.until) {
      agreement.startStep(step, agents.nextStep);
      agents.router.slabs.reclaim(Math.max(schedule.settled, exchange.acknowledged));
      agents.advance(step);
      if (hasTurns) {
        const requests = agents.turnRequests();
        agents.takeTurns(arbiter?.run(step, requests) ?? (await progress.askForTurns(step, requests)));
      }
      if (driver) await driver.beforeStep?.(step, agents.awake);
      agents.transmit();
      if (driver) await driver.answer();
      if (hasMedium) agents.hear(await progress.runMedia(step, agents.takeRequests()));
      const batches = exchange.withoutOwnEmpty(agents.router.takeBatches());
      await exchange.send(step, batches, agreement.earliestWork);
      agreement.hear(await exchange.receive(step, batches.keys(), agents));
      exchange.acknowledge(step);
      agents.deliver();
      if (driver) await driver.afterStep(step, endOfStep(step, settings.step));
      agents.sleep();
      progress.passed(step);
      if (exchange.shouldFreeFrames()) await freeFrames();
      if (++stepsRun === schedule.reportEvery && step < schedule.until) {
        await report({ until: step, last: false }, stepsRun);
        stepsRun = 0;
      }
      step = hasPeers() ? agreement.nextStep : agents.nextStep;
    }
    lastUntil = schedule.until;
    await report(schedule, stepsRun);
  };
}
