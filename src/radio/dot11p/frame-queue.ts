import { FrameKind } from "../air/frames.js";

export interface QueuedFrame<Path = unknown> {
  readonly number: number;
  readonly kind: FrameKind;
  /** Undefined unless the frame is for one peer. */
  readonly path: Path | undefined;
  readonly duration: number;
  attempts: number;
  hasArrived: boolean;
}

/** One radio's frames that wait for the channel. */
export class FrameQueue<Path> {
  readonly #urgent: QueuedFrame<Path>[] = [];
  readonly #others: QueuedFrame<Path>[] = [];
  /**
   * For each path, how many of its messages wait among the frames that are not urgent. A later message must not
   * overtake them.
   */
  readonly #behind = new Map<Path | undefined, number>();

  get isEmpty(): boolean {
    return this.#urgent.length + this.#others.length === 0;
  }

  add(frame: QueuedFrame<Path>, isUrgent: boolean): void {
    const isMessage = frame.kind === FrameKind.message;
    if (isUrgent && !(isMessage && this.#behind.has(frame.path))) {
      this.#urgent.push(frame);
      return;
    }
    this.#others.push(frame);
    if (isMessage) this.#behind.set(frame.path, (this.#behind.get(frame.path) ?? 0) + 1);
  }

  take(): QueuedFrame<Path> | undefined {
    if (this.#urgent.length > 0) return this.#urgent.shift();
    const frame = this.#others.shift();
    if (frame?.kind !== FrameKind.message) return frame;
    const left = (this.#behind.get(frame.path) as number) - 1;
    if (left > 0) this.#behind.set(frame.path, left);
    else this.#behind.delete(frame.path);
    return frame;
  }

  /** Sends a message that was taken, and its path's later ones, to the back, so that a bad link holds up no other. */
  postpone(message: QueuedFrame<Path>): void {
    const later = [message];
    for (const frames of [this.#urgent, this.#others]) {
      for (const frame of frames.splice(0))
        (frame.kind === FrameKind.message && frame.path === message.path ? later : frames).push(frame);
    }
    this.#behind.delete(message.path);
    for (const frame of later) this.add(frame, false);
  }
}
