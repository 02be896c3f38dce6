const LARGEST_CHUNK = 96 * 1024;

/** Chunks of the largest size that stores have given back. */
const spare: ArrayBufferLike[] = [];

/** Copies packets out of their frames, whose memory is used again. */
export class PacketStore {
  /** Undefined where the garbage collector frees each chunk, once nothing holds a packet in it. */
  readonly #owned: ArrayBufferLike[] | undefined;
  #chunk: ArrayBufferLike | undefined;
  #size = 0;
  #used = 0;

  /** A store that `recycles` keeps all its packets until `release`, and spares the collector much work. */
  constructor(recycles: boolean) {
    this.#owned = recycles ? [] : undefined;
  }

  copy(bytes: Uint8Array): Uint8Array {
    if (this.#chunk === undefined || this.#used + bytes.length > this.#size) {
      this.#size = Math.max(bytes.length, Math.min(4 * (this.#size + bytes.length), LARGEST_CHUNK));
      const owned = this.#size === LARGEST_CHUNK ? this.#owned : undefined;
      this.#chunk = (owned && spare.pop()) ?? Buffer.allocUnsafeSlow(this.#size).buffer;
      this.#used = 0;
      owned?.push(this.#chunk);
    }
    const copy = new Uint8Array(this.#chunk, this.#used, bytes.length);
    copy.set(bytes);
    this.#used += bytes.length;
    return copy;
  }

  /** Call when no packet that is stored so far will be read again. */
  release(): void {
    for (const chunk of this.#owned?.splice(0) ?? []) spare.push(chunk);
    this.#chunk = undefined;
  }
}
