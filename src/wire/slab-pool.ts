const SMALLEST_SLAB = 2 ** 14;
const LARGEST_SLAB = 2 ** 19;

/**
 * Memory for outgoing frames. ZeroMQ reads a frame after `send` has returned, so a slab comes back only once its
 * receiver is known to be done with it. Fresh memory for every frame would keep the garbage collector busy.
 */
export class SlabPool {
  /** The step that frames are being written for. */
  step = -Infinity;
  readonly #free: Buffer[] = [];
  readonly #sent: { slab: Buffer; step: number }[] = [];

  /** A slab of at least `least` bytes to follow `full`. Slabs start small, since most pairs of hosts say little. */
  swap(full: Buffer, least: number): Buffer {
    if (full.length === LARGEST_SLAB) this.#sent.push({ slab: full, step: this.step });
    const size = Math.max(least, SMALLEST_SLAB, Math.min(2 * full.length, LARGEST_SLAB));
    return (size === LARGEST_SLAB ? this.#free.pop() : undefined) ?? Buffer.allocUnsafeSlow(size);
  }

  /** Every host has taken in all that was sent through `step`. */
  reclaim(step: number): void {
    const busy = this.#sent.findIndex((sent) => sent.step > step);
    for (const { slab } of this.#sent.splice(0, busy < 0 ? this.#sent.length : busy)) this.#free.push(slab);
  }
}
