import { Agenda } from "../../src/base/agenda.js";

/** Sleeping agents, keyed by the step in which each must wake. */
export class Sleepers<Sleeper> {
  readonly #stepOf = new Map<Sleeper, number>();
  readonly #byStep = new Map<number, Set<Sleeper>>();
  /** The same sets in order of their steps. A set stays here, even if it becomes empty, until it is the first. */
  readonly #agenda = new Agenda<Set<Sleeper>>();

  /** The first step in which one must wake; Infinity if none ever must. */
  get nextStep(): number {
    while (this.#agenda.first?.size === 0) this.#takeFirst();
    return this.#agenda.due;
  }

  /** Replaces any step that was set before. With Infinity, it sleeps until something else wakes it. */
  set(sleeper: Sleeper, stepIndex: number): void {
    const before = this.#stepOf.get(sleeper) ?? Infinity;
    if (before === stepIndex) return;
    this.#byStep.get(before)?.delete(sleeper);
    if (stepIndex === Infinity) {
      this.#stepOf.delete(sleeper);
      return;
    }
    let sleepers = this.#byStep.get(stepIndex);
    if (!sleepers) {
      sleepers = new Set();
      this.#byStep.set(stepIndex, sleepers);
      this.#agenda.add(stepIndex, sleepers);
    }
    sleepers.add(sleeper);
    this.#stepOf.set(sleeper, stepIndex);
  }

  /** Removes and returns those that must wake by this step. */
  takeThrough(stepIndex: number): Sleeper[] {
    const due: Sleeper[] = [];
    while (this.#agenda.size > 0 && this.#agenda.due <= stepIndex) {
      for (const sleeper of this.#takeFirst()) {
        this.#stepOf.delete(sleeper);
        due.push(sleeper);
      }
    }
    return due;
  }

  #takeFirst(): Set<Sleeper> {
    this.#byStep.delete(this.#agenda.due);
    return this.#agenda.take();
  }
}
