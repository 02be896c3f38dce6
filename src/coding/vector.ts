import type { Code } from "./code.js";

/** How a packet spells its encoding vector. The numbers go on the wire. */
export const Form = {
  /** Block k is bit k mod 8 of byte k div 8. */
  bitmap: 0,
  /** A 32-bit degree and a 64-bit seed, from which `drawnBlocks` draws that many different blocks. */
  seed: 1,
  /** The 32-bit index of one uncoded block. */
  block: 2,
} as const;
export type Form = (typeof Form)[keyof typeof Form];

/** An encoding vector followed by its payload. The bytes never change. */
export interface Coded {
  readonly form: Form;
  readonly bytes: Uint8Array;
}

export function formOf(code: Code): Form {
  return code.name === "lt" ? Form.seed : Form.bitmap;
}

export function vectorSize(form: Form, blocks: number): number {
  if (form === Form.bitmap) return Math.ceil(blocks / 8);
  return form === Form.seed ? 12 : 4;
}

export function payloadOf(packet: Coded, blocks: number): Uint8Array {
  return packet.bytes.subarray(vectorSize(packet.form, blocks));
}

function wordAt(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

/** Which blocks the current draw has taken. All zero between calls. */
let taken = new Uint8Array(0);

/**
 * The blocks that a seed vector names: a uniformly random subset, by Floyd's method. The generator is SFC32,
 * written out because sender and receiver start one for every packet, and seeding a library's costs far more.
 */
export function drawnBlocks(vector: Uint8Array, blocks: number): number[] {
  if (taken.length < blocks) taken = new Uint8Array(blocks);
  const degree = wordAt(vector, 0);
  const drawn: number[] = [];
  let a = degree;
  let b = wordAt(vector, 4);
  let c = wordAt(vector, 8);
  // The first rounds only mix the state.
  for (let round = -12; round < degree; round++) {
    const output = (a + b + round) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + output) | 0;
    if (round < 0) continue;
    const last = blocks - degree + round;
    const choice = Math.floor(((output >>> 0) / 2 ** 32) * (last + 1));
    const block = taken[choice] ? last : choice;
    taken[block] = 1;
    drawn.push(block);
  }
  for (const block of drawn) taken[block] = 0;
  return drawn;
}

/** Which block an uncoded packet carries. */
export function uncodedBlock({ form, bytes }: Coded): number | undefined {
  return form === Form.block ? wordAt(bytes, 0) : undefined;
}

/** The blocks that a packet's vector names. */
export function blocksOf({ form, bytes }: Coded, blocks: number): number[] {
  if (form === Form.seed) return drawnBlocks(bytes, blocks);
  if (form === Form.block) return [wordAt(bytes, 0)];
  const named: number[] = [];
  for (let k = 0; k < blocks; k++) if ((bytes[k >> 3] >> (k & 7)) & 1) named.push(k);
  return named;
}

/** Writes the packet's vector as a bitmap into zeroed bytes of `target`. */
export function writeBitmap(packet: Coded, blocks: number, target: Uint8Array, at: number): void {
  if (packet.form === Form.bitmap) target.set(packet.bytes.subarray(0, vectorSize(packet.form, blocks)), at);
  else for (const block of blocksOf(packet, blocks)) target[at + (block >> 3)] |= 1 << (block & 7);
}

export function bitmapOf(packet: Coded, blocks: number): Uint8Array {
  const bitmap = new Uint8Array(vectorSize(Form.bitmap, blocks));
  writeBitmap(packet, blocks, bitmap, 0);
  return bitmap;
}
