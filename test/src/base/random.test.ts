import { createHash } from "node:crypto";
import seedrandom from "seedrandom";
import { expect, it } from "vitest";
import { fillRandomly, randomStream } from "../../../src/base/random.js";
import { PlainRank } from "../../support/plain-gf2.js";

it("is not linear over GF(2), in one stream or across streams", () => {
  const one = randomStream(1, "encoding");
  for (const streamFor of [() => one, (row) => randomStream(row, "encoding")]) {
    const plain = new PlainRank();
    for (let row = 0; row < 360; row++) {
      const vector = new Uint8Array(40);
      fillRandomly(vector, streamFor(row));
      plain.add(vector);
    }
    expect(plain.rank).toBe(320);
  }
});

it("gives each seed, purpose and node a stream of its own", () => {
  const keys = [
    [1, "a"],
    [11, "a"],
    [1, "b"],
    [1, "a", "x"],
    [1, "ax"],
  ];
  expect(new Set(keys.map((key) => randomStream(...key).double())).size).toBe(keys.length);
});

it.each([0, 1, 2 ** 40])("draws seedrandom's Tyche-i numbers from seed %i", (seed) => {
  const library = seedrandom.tychei(createHash("sha256").update(`[${seed},"loss","car-1"]`).digest("hex"));
  const drawn = (random) => Array.from({ length: 20_000 }, (_, n) => (n % 3 ? random.int32() : random.double()));
  expect(drawn(randomStream(seed, "loss", "car-1"))).toEqual(drawn(library));
});
