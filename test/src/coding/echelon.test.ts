import { beforeAll, expect, it, vi } from "vitest";
import { fillRandomly, randomStream } from "../../../src/base/random.js";
import { Echelon } from "../../../src/coding/decoding/echelon.js";
import { helper } from "../../../src/coding/runtime/helper.js";

beforeAll(async () => {
  helper.allowed = true;
  await vi.waitUntil(() => helper.bufferFor(2 ** 16), 60_000);
});

// LT's right-hand sides are each worked out into one place, where the next overwrites them.
it.each([
  [504, 1001, 1],
  [640, 512, 1],
  [496, 1001, 0],
])("solves %i unknowns of %i bytes from payloads that do not last, with %i tasks", (width, blockSize, tasks) => {
  const random = randomStream(width, "echelon");
  const [unknowns, rows] = [new Uint8Array(width * blockSize), new Uint8Array(((width + 40) * width) / 8)];
  for (const bytes of [unknowns, rows]) fillRandomly(bytes, random);
  const rowOf = (row) => rows.subarray((row * width) / 8, ((row + 1) * width) / 8);
  const echelon = new Echelon(width);
  const columns = echelon.add(width + 40, (row, memory, at) => memory.set(rowOf(row), at)).slice();
  const payload = new Uint8Array(blockSize);
  const payloadOf = vi.fn((column) => {
    const bits = rowOf(columns.indexOf(column));
    payload.fill(0);
    for (let k = 0; k < width; k++)
      if ((bits[k >> 3] >> (k & 7)) & 1) for (let i = 0; i < blockSize; i++) payload[i] ^= unknowns[k * blockSize + i];
    return payload;
  });
  const send = vi.spyOn(helper, "send").mockClear();
  expect(Buffer.from(echelon.solve(blockSize, payloadOf)).equals(unknowns)).toBe(true);
  expect([payloadOf.mock.calls.length, send.mock.calls.length]).toEqual([width, tasks]);
});
