/**
 * Lets hosts that share links agree on a jump over steps in which none of them has work. No host may jump by itself,
 * since a peer might send it something, and that peer might first be woken by a third host.
 *
 * Steps are taken in windows. At the start of one, each host notes its own next step with work. In every step it sends
 * its peers the earliest that it has heard of. A window has one step fewer than there are hosts, so by its end every host
 * has heard of all those that any chain of links joins it with, and all of them have the same figure. The opening and the
 * closing of a link are work, so no host jumps whose chains have changed during the window.
 */
export class IdleAgreement {
  /** The earliest step with work that this host has heard of. It is -Infinity if the host missed the window's start. */
  earliestWork = -Infinity;
  readonly #window: number;
  #lastStep = Number.NaN;

  constructor(hosts: number) {
    this.#window = Math.max(1, hosts - 1);
  }

  /** Call before each step that this host runs. `ownNextStep` is the first from this one on in which it has work. */
  startStep(stepIndex: number, ownNextStep: number): void {
    if (stepIndex % this.#window === 0) this.earliestWork = ownNextStep;
    else if (stepIndex !== this.#lastStep + 1) this.earliestWork = -Infinity;
    this.#lastStep = stepIndex;
  }

  /** Takes the earliest figure that the peers sent in this step. */
  hear(earliestWork: number): void {
    this.earliestWork = Math.min(this.earliestWork, earliestWork);
  }

  /** The step that this host and its peers run next. */
  get nextStep(): number {
    const following = this.#lastStep + 1;
    return following % this.#window === 0 ? Math.max(following, this.earliestWork) : following;
  }
}
