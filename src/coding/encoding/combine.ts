import type { FileLayout } from "../code.js";
import { heap, heap32, kernel, scratch } from "../runtime/kernel.js";
import { blocksOf, type Coded, Form, fullForm, payloadOf, vectorSize, writeVector } from "../vector.js";

/** The sum of exactly these packets of one generation. One that comes to a block as it is has the short form. */
export function combine({ blocks, blockSize, code }: FileLayout, packets: readonly Coded[]): Coded {
  const form = fullForm(code);
  const size = vectorSize(form, blocks) + blockSize;
  const [sum, row, address] = scratch(size, size, 4);
  const memory = heap().fill(0, sum, sum + size);
  heap32()[address / 4] = row;
  for (const packet of packets) {
    writeVector(packet, form, blocks, memory.fill(0, row, row + size - blockSize), row);
    memory.set(payloadOf(packet, blocks), row + size - blockSize);
    kernel.addRows(sum, address, 1, size);
  }
  const whole = { form, bytes: Buffer.from(memory.subarray(sum, sum + size)) };
  const named = blocksOf(whole, blocks);
  if (named.length !== 1 || (form === Form.factors && whole.bytes[named[0]] !== 1)) return whole;
  const bytes = Buffer.allocUnsafe(vectorSize(Form.block, blocks) + blockSize);
  bytes.set(payloadOf(whole, blocks), bytes.writeUInt32LE(named[0]));
  return { form: Form.block, bytes };
}
