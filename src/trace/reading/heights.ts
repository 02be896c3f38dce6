/** Heights that differ by less change a distance of 200 m by under a metre. */
const NEGLIGIBLE = 20;

/** How far apart the heights of a trace are. */
export class Heights {
  /** How a user can make them count, if that can be done. */
  advice: string | undefined;
  #least = Infinity;
  #most = -Infinity;

  note(height: number): void {
    if (height < this.#least) this.#least = height;
    if (height > this.#most) this.#most = height;
  }

  get span(): number {
    return Math.max(0, this.#most - this.#least);
  }

  /** What to say if they are left out, unless that does no harm. */
  get warning(): string | undefined {
    if (this.span < NEGLIGIBLE) return undefined;
    const warning = `Heights from ${this.#least} to ${this.#most} are left out, so distances are horizontal`;
    return this.advice ? `${warning}. ${this.advice}` : warning;
  }
}
