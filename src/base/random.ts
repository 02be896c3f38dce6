import { createHash } from "node:crypto";
import seedrandom from "seedrandom";

export interface Random {
  /** Uniform on (0, 1), with 53 random bits. */
  double(): number;
  int32(): number;
}

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/**
 * Goes on from a state of seedrandom's Tyche-i (Neves and Araujo, 2011), with the same numbers. There, each stream has
 * functions of its own, which V8 cannot inline.
 */
class Tyche implements Random {
  #a = 0;
  #b = 0;
  #c = 0;
  #d = 0;

  constructor({ a, b, c, d }: Record<"a" | "b" | "c" | "d", number>) {
    this.#a = a | 0;
    this.#b = b | 0;
    this.#c = c | 0;
    this.#d = d | 0;
  }

  int32(): number {
    const b = rotated(this.#b, 25) ^ this.#c;
    const c = (this.#c - this.#d) | 0;
    const d = rotated(this.#d, 24) ^ this.#a;
    const a = (this.#a - b) | 0;
    this.#b = rotated(b, 20) ^ c;
    this.#c = (c - d) | 0;
    this.#d = (d << 16) ^ (this.#c >>> 16) ^ a;
    this.#a = (a - this.#b) | 0;
    return this.#a;
  }

  double(): number {
    for (;;) {
      const value = ((this.int32() >>> 11) + (this.int32() >>> 0) / 2 ** 32) / 2 ** 21;
      if (value > 0) return value;
    }
  }
}

/**
 * The stream for one purpose of one node. Streams are independent, so drawing from one never shifts another.
 * The generator must not be linear over GF(2), as xorshift is: its vectors would span only a small subspace.
 */
export function randomStream(seed: number, purpose: string, node = ""): Random {
  const hash = createHash("sha256").update(JSON.stringify([seed, purpose, node]));
  return new Tyche(seedrandom.tychei(hash.digest("hex"), { state: true }).state());
}

/** Fills `bytes` with the same values on a machine of either byte order. */
export function fillRandomly(bytes: Uint8Array, random: Random): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) view.setInt32(at, random.int32(), true);
  if (at === bytes.length) return;
  for (let word = random.int32(); at < bytes.length; word >>= 8) bytes[at++] = word;
}

/** The bytes of a file that is made from the seed. Each `name` gives others. */
export function seededContent(seed: number, name: string, size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  fillRandomly(bytes, randomStream(seed, "content", name));
  return bytes;
}

/** A copy in random order, by Fisher and Yates's method. */
export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  const order: Item[] = [];
  for (const [index, item] of items.entries()) {
    const place = Math.floor(random.double() * (index + 1));
    order[index] = order[place];
    order[place] = item;
  }
  return order;
}
