import { stepAt } from "../../src/base/time.js";
import type { FreeControl } from "../radio/free-control.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { Transmitter } from "../radio/transmitter.js";
import type { Work } from "../requests/parts.js";
import type { RequestService } from "../requests/request-service.js";
import type { Arrivals } from "./arrivals.js";
import type { PacketChooser } from "./packet-chooser.js";
import { logLinkDown, logLinkUp } from "./records/link-log.js";
import type { NodeLog } from "./records/node-log.js";
import type { NodeClock } from "./state/clock.js";
import type { HookRunner } from "./state/hook-runner.js";
import type { NodeFiles } from "./state/node-files.js";
import type { NodeLinks } from "./state/node-links.js";
import type { Timers } from "./state/timers.js";

export interface TimelineNeeds {
  readonly clock: NodeClock;
  readonly hooks: HookRunner;
  readonly timers: Timers;
  readonly links: NodeLinks;
  /** By the number of the radio. */
  readonly transmitters: ReadonlyMap<number, Transmitter>;
  readonly freeControl: FreeControl;
  readonly chooser: PacketChooser;
  readonly arrivals: Arrivals;
  readonly files: NodeFiles;
  readonly log: NodeLog;
  readonly requests: RequestService;
}

/**
 * A node's event loop. A step has two halves. In `transmit`, links open, timers fire and slots are filled, in order of
 * time. In `deliver`, the protocol is told what has arrived and which links have closed. Steps before `nextStep` need
 * not be run at all. If the node is left waiting for its program, have the program answer and call `resume`.
 */
export class Timeline {
  readonly #needs: TimelineNeeds;
  readonly #transmitters: readonly Transmitter[];
  #work: Work | undefined;
  /** The last step that the transmitters have run or skipped. */
  #lastStep = -Infinity;
  #hasLeft = false;

  constructor(needs: TimelineNeeds) {
    this.#needs = needs;
    this.#transmitters = [...needs.transmitters.values()];
  }

  /** The next step in which the node has work, unless something arrives before. */
  get nextStep(): number {
    const { clock, timers, links, chooser, files, requests } = this.#needs;
    if (this.#hasLeft && links.all.length === 0) return Infinity;
    const earliest = Math.max(this.#lastStep + 1, stepAt(clock.time, clock.stepSeconds));
    if (files.buffer?.hasOffers || requests.responder?.hasWork || !this.#needs.freeControl.isEmpty) return earliest;
    const { hasNothingToSend } = chooser;
    let next = Math.min(this.nextDelivery, links.nextToOpen?.openingStep ?? Infinity);
    for (const transmitter of this.#transmitters) next = Math.min(next, transmitter.nextStep(hasNothingToSend));
    return Math.max(earliest, Math.min(next, stepAt(timers.due, clock.stepSeconds)));
  }

  /** The first step in which `deliver` has something to tell the protocol, going by what has arrived so far. */
  get nextDelivery(): number {
    const { clock, hooks, links, arrivals } = this.#needs;
    const leaving = hooks.behaviour.onLeave && !this.#hasLeft ? clock.leavingStep : Infinity;
    return Math.min(leaving, links.nextClosingStep, arrivals.nextStep);
  }

  /** Takes a link at or before the start of the step in which it opens. */
  addLink(link: LinkEnd): void {
    this.#needs.chooser.askAgain();
    this.#needs.links.add(link);
    this.#transmitterOf(link).add(link);
  }

  /** Runs the sending half of the steps from `first` through `last`. `nextDelivery` must not be before `last`. */
  transmit(first: number, last: number): void {
    this.#skipThrough(first - 1);
    this.#lastStep = last;
    this.#work = this.#transmit(first, last);
    this.resume();
  }

  /** Runs the receiving half of a step, once all that was sent to the node by its end has been accepted. */
  deliver(stepIndex: number): void {
    const { clock, hooks, links, chooser, arrivals, files, requests } = this.#needs;
    this.#skipThrough(stepIndex);
    clock.advanceToEndOf(stepIndex);
    if (files.buffer?.hasOffers) chooser.askAgain();
    hooks.run(() => {
      if (arrivals.tellThrough(stepIndex)) chooser.askAgain();
      chooser.tellOutcomes();
      arrivals.tellDecoded();
      links.closeThrough(stepIndex, (link) => this.#close(link));
    });
    const isLeaving = stepIndex >= clock.leavingStep && !this.#hasLeft;
    // A program's answer may yet give the cache something to do.
    const mayAnswer = requests.responder && (requests.responder.hasWork || hooks.isWaiting);
    if (!isLeaving && !files.buffer?.hasOffers && !mayAnswer) return;
    this.#hasLeft ||= isLeaving;
    this.#work = this.#endStep(isLeaving);
    if (!hooks.isWaiting) this.resume();
  }

  resume(): void {
    const { hooks } = this.#needs;
    const work = this.#work;
    hooks.isWaiting = false;
    if (work) hooks.run(() => work.next());
    if (!hooks.isWaiting) this.#work = undefined;
  }

  *#transmit(first: number, last: number): Work {
    const { clock, hooks, timers, chooser, freeControl, links } = this.#needs;
    const transmitters = this.#transmitters;
    for (const transmitter of transmitters) transmitter.startSteps(first, last);
    for (let event = this.#waitForEvent(last); event; event = this.#waitForEvent(last)) {
      if (typeof event === "object") {
        for (let slot = event.startSlot(); slot; ) {
          clock.advanceTo(slot.due);
          let choice = chooser.choose(slot.link);
          while (hooks.isWaiting) {
            yield;
            choice = chooser.choose(slot.link);
          }
          slot = event.fillSlot(choice);
        }
      } else if (event === "opening") {
        const link = this.#openNext();
        if (hooks.isWaiting) yield;
        this.#transmitterOf(link).afterOpening?.(link);
      } else {
        const { due } = timers;
        for (const transmitter of transmitters) transmitter.beforeTimer?.();
        this.#fireTimer();
        if (hooks.isWaiting) yield;
        for (const transmitter of transmitters) transmitter.afterTimer?.(due);
      }
    }
    for (const transmitter of transmitters) transmitter.endSteps?.();
    if (!freeControl.isEmpty) freeControl.flush(links.all);
  }

  /** Finds the next event up to the end of step `last`, and lets time pass until it. A slot is given as its transmitter. */
  #waitForEvent(last: number): Transmitter | "opening" | "timer" | undefined {
    const { clock, timers, links } = this.#needs;
    const link = links.nextToOpen;
    const opening = link && link.openingStep <= last ? link.grant.open : Infinity;
    const timer = timers.due < Infinity && stepAt(timers.due, clock.stepSeconds) <= last ? timers.due : Infinity;
    const until = Math.min(opening, timer);
    let slotTime = Infinity;
    let sender: Transmitter | undefined;
    for (const transmitter of this.#transmitters) {
      const due = transmitter.nextSlot(until, timer === until);
      if (due >= slotTime) continue;
      slotTime = due;
      sender = transmitter;
    }
    const time = sender ? slotTime : until;
    if (time === Infinity) return undefined;
    for (const transmitter of this.#transmitters) transmitter.waitUntil?.(time);
    return sender ?? (opening <= timer ? "opening" : "timer");
  }

  *#endStep(isLeaving: boolean): Work {
    const { hooks, timers, files, chooser, requests } = this.#needs;
    if (files.buffer) yield* files.buffer.admit();
    if (requests.responder?.hasWork) {
      yield* requests.responder.work();
      chooser.askAgain();
    }
    if (!isLeaving) return;
    // These timers were set in this half of the step, for the very moment of leaving.
    while (timers.due < Infinity) {
      this.#fireTimer();
      if (hooks.isWaiting) yield;
    }
    hooks.behaviour.onLeave?.();
  }

  #skipThrough(stepIndex: number): void {
    if (stepIndex <= this.#lastStep) return;
    const { clock, chooser } = this.#needs;
    for (const transmitter of this.#transmitters) {
      const lastSlot = transmitter.skipSteps(this.#lastStep + 1, stepIndex);
      // Every slot moves the clock, except one that a reactive protocol has declined in advance.
      if (lastSlot !== undefined && !chooser.isReactive) clock.advanceTo(lastSlot);
    }
    this.#lastStep = stepIndex;
  }

  #transmitterOf(link: LinkEnd): Transmitter {
    return this.#needs.transmitters.get(link.grant.radio) as Transmitter;
  }

  #openNext(): LinkEnd {
    const { clock, hooks, links, chooser, log } = this.#needs;
    const link = links.openNext();
    this.#transmitterOf(link).open?.(link, chooser.isSilent);
    clock.advanceTo(link.grant.open);
    chooser.askAgain();
    logLinkUp(log, link);
    this.#needs.requests.onLinkUp(link);
    hooks.behaviour.onLinkUp?.(link.view);
    return link;
  }

  #fireTimer(): void {
    const { clock, timers, chooser } = this.#needs;
    clock.advanceTo(timers.due);
    chooser.askAgain();
    timers.fire();
  }

  #close(link: LinkEnd): void {
    const { hooks, chooser, files, log } = this.#needs;
    this.#transmitterOf(link).remove(link);
    link.transfer?.onEnd(false);
    files.copies.closeLink(link);
    this.#needs.requests.onLinkDown(link);
    chooser.askAgain();
    chooser.tellOutcomes();
    logLinkDown(log, link, files);
    hooks.behaviour.onLinkDown?.(link.view);
  }
}
