const LARGEST_CHUNK = 96 * 1024;

/**
 * Copies packets out of their frames, which would otherwise stay in memory for the sake of one packet each.
 * It keeps no list: a chunk is collected once nothing holds a packet in it.
 */
export class PacketStore {
  #chunk: ArrayBufferLike = new ArrayBuffer(0);
  #size = 0;
  #used = 0;

  copy(bytes: Uint8Array): Uint8Array {
    if (this.#used + bytes.length > this.#size) {
      this.#size = Math.max(bytes.length, Math.min(4 * (this.#size + bytes.length), LARGEST_CHUNK));
      this.#chunk = Buffer.allocUnsafeSlow(this.#size).buffer;
      this.#used = 0;
    }
    const copy = new Uint8Array(this.#chunk, this.#used, bytes.length);
    copy.set(bytes);
    this.#used += bytes.length;
    return copy;
  }
}
