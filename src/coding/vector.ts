/** How a packet spells its encoding vector. The numbers go on the wire. */
export const Form = {
  /** Block k is bit k mod 8 of byte k div 8. */
  bitmap: 0,
  /** A 32-bit degree and a 64-bit seed, from which `drawBlocks` draws that many different blocks. */
  seed: 1,
  /** The 32-bit index of one uncoded block. */
  block: 2,
  /** Over GF(256): a byte for each block. */
  factors: 3,
} as const;
export type Form = (typeof Form)[keyof typeof Form];

/** An encoding vector followed by its payload. The bytes never change. */
export interface Coded {
  readonly form: Form;
  readonly bytes: Uint8Array;
  /** Whose blocks the vector counts. Default: 0. */
  readonly generation?: number;
}

export function vectorSize(form: Form, blocks: number): number {
  if (form === Form.bitmap) return Math.ceil(blocks / 8);
  return form === Form.seed ? 12 : form === Form.block ? 4 : blocks;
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
 * Writes the blocks that a seed vector names, and returns their number. They are a uniformly random subset, by Floyd's
 * method. The generator is SFC32, written out because sender and receiver start one for every packet, and seeding a
 * library's costs far more.
 */
function drawBlocks(vector: Uint8Array, blocks: number, target: Int32Array, at: number): number {
  if (taken.length < blocks) taken = new Uint8Array(blocks);
  const degree = wordAt(vector, 0);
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
    target[at + round] = block;
  }
  for (let round = 0; round < degree; round++) taken[target[at + round]] = 0;
  return degree;
}

/** Which block an uncoded packet carries. */
export function uncodedBlock(packet: Coded): number | undefined {
  return packet.form === Form.block ? wordAt(packet.bytes, 0) : undefined;
}

/** Writes the blocks that a packet's vector names, and returns their number. There must be room for all K. */
export function writeBlocks({ form, bytes }: Coded, blocks: number, target: Int32Array, at: number): number {
  if (form === Form.seed) return drawBlocks(bytes, blocks, target, at);
  let count = 0;
  if (form === Form.block) target[at + count++] = wordAt(bytes, 0);
  else if (form === Form.factors) {
    for (let k = 0; k < blocks; k++) if (bytes[k] !== 0) target[at + count++] = k;
  } else for (let k = 0; k < blocks; k++) if ((bytes[k >> 3] >> (k & 7)) & 1) target[at + count++] = k;
  return count;
}

let named = new Int32Array(0);

/** Writes the packet's vector as a bitmap into zeroed bytes of `target`. */
export function writeBitmap(packet: Coded, blocks: number, target: Uint8Array, at: number): void {
  if (packet.form === Form.bitmap) {
    target.set(packet.bytes.subarray(0, vectorSize(packet.form, blocks)), at);
    return;
  }
  if (named.length < blocks) named = new Int32Array(blocks);
  for (let n = writeBlocks(packet, blocks, named, 0); n-- > 0; ) target[at + (named[n] >> 3)] |= 1 << (named[n] & 7);
}

/** The form in which any sum can be spelt, over this field. */
export const fullForm = ({ field }: { field?: 256 }): Form => (field === 256 ? Form.factors : Form.bitmap);

/** A loop copies this many faster than a view of them can be made. */
const FEW_FACTORS = 32;

/** Writes the packet's vector in one of the full forms, into zeroed bytes of `target`. */
export function writeVector(packet: Coded, form: Form, blocks: number, target: Uint8Array, at: number): void {
  if (form === Form.bitmap) writeBitmap(packet, blocks, target, at);
  else if (packet.form === Form.block) target[at + wordAt(packet.bytes, 0)] = 1;
  else if (blocks > FEW_FACTORS) target.set(packet.bytes.subarray(0, blocks), at);
  else for (let k = 0, { bytes } = packet; k < blocks; k++) target[at + k] = bytes[k];
}

export function vectorOf(packet: Coded, blocks: number, form: Form = Form.bitmap): Uint8Array {
  const vector = new Uint8Array(vectorSize(form, blocks));
  writeVector(packet, form, blocks, vector, 0);
  return vector;
}

/** The blocks that a packet combines, in order. */
export function blocksOf(packet: Coded, blocks: number): number[] {
  if (named.length < blocks) named = new Int32Array(blocks);
  return Array.from(named.subarray(0, writeBlocks(packet, blocks, named, 0)).sort());
}
