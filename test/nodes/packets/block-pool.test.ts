import { expect, it } from "vitest";
import { BlockPool } from "../../../nodes/packets/block-pool.js";
import { heap } from "../../../src/coding/runtime/kernel.js";

it("makes a file again once it has been freed, and stays small however many files are read", () => {
  const MIB = 2 ** 20;
  // No two have the same size, so that memory is used again only if sizes are rounded.
  const layouts = Array.from({ length: 300 }, (_, file) => ({ blocks: 4096 + file, blockSize: 1024 }));
  const made = [];
  const pool = new BlockPool(layouts, (file) => made.push(file) && Uint8Array.of(7, file % 256));
  const read = (file) => {
    const blocks = pool.blocksOf(file, 1);
    blocks.load(4 * MIB);
    return heap()[blocks.address];
  };
  const before = heap().length;
  const files = [...layouts.keys(), 299, 298, 0];
  expect(files.map(read)).toEqual(files.map((file) => file % 256));
  expect(made).toEqual([...layouts.keys(), 0]);
  expect(heap().length - before).toBeLessThan(300 * MIB);
  pool.release();
});
