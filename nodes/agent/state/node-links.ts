import type { LinkEnd } from "../../radio/link-end.js";

/** A node's links, from the step in which each opens until the host has taken its counts. */
export class NodeLinks {
  /** The links that have not closed, in the order in which they were granted. */
  all: LinkEnd[] = [];
  /** The links that have closed, until the host takes them. */
  readonly closed: LinkEnd[] = [];
  /** The packets that were sent on the links that have closed. */
  sent = 0;
  /** The first step in which one of the links closes. */
  nextClosingStep = Infinity;
  /** How many links at the start of `all` have opened. Links are granted in the order in which they open. */
  #openCount = 0;

  add(link: LinkEnd): void {
    this.all.push(link);
    this.nextClosingStep = Math.min(this.nextClosingStep, link.closingStep);
  }

  get nextToOpen(): LinkEnd | undefined {
    return this.#openCount < this.all.length ? this.all[this.#openCount] : undefined;
  }

  openNext(): LinkEnd {
    const link = this.all[this.#openCount++];
    link.up = true;
    return link;
  }

  /** Removes the links that close by the end of this step one by one, and calls `onClosed` after each. */
  closeThrough(stepIndex: number, onClosed: (link: LinkEnd) => void): void {
    if (stepIndex < this.nextClosingStep) return;
    for (const link of this.all) {
      if (link.closingStep > stepIndex) continue;
      this.all = this.all.toSpliced(this.all.indexOf(link), 1);
      this.#openCount--;
      this.closed.push(link);
      onClosed(link);
      this.sent += link.sent;
    }
    this.nextClosingStep = this.all.reduce((first, { closingStep }) => Math.min(first, closingStep), Infinity);
  }
}
