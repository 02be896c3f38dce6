// Checks a highway run made with --log packets against the rules of the model, from its folder alone.
import { crc32 } from "node:zlib";
import { expect } from "vitest";
import { blocksIn, PlainRank, xorOf } from "./plain-gf2.js";
import { logOf } from "./twohop.js";

/** Every delivery of the run, with its receiver as `to`. */
export async function deliveriesOf(run) {
  const logs = await Promise.all(
    run.vehicles().map(async ({ id }) => (await logOf(run, id)).map((entry) => ({ ...entry, to: id }))),
  );
  return logs.flat().filter(({ event }) => event === "packet");
}

export function expectWithinRange(run, deliveries) {
  const { road, radio } = run.scenario;
  const vehicles = new Map(run.vehicles().map((row) => [row.id, row]));
  const place = (id, time) => {
    if (!vehicles.has(id)) return [road.infostations[Number(id.split("-")[1])], 0];
    const { velocity, enter, leave } = vehicles.get(id);
    expect(time).toBeLessThanOrEqual(leave);
    const entrance = velocity > 0 ? 0 : road.length;
    return [entrance + velocity * Math.max(0, time - enter), road.rampSpeed * Math.max(0, enter - time)];
  };
  for (const { t, from, to } of deliveries) {
    const [[x0, y0], [x1, y1]] = [place(from, t), place(to, t)];
    expect(Math.hypot(x1 - x0, y1 - y0)).toBeLessThanOrEqual(radio.range + 1e-5);
  }
}

export function expectTruePayloads(run, deliveries, content) {
  const sums = new Map();
  for (const { vector, crc32: logged } of deliveries) {
    if (!sums.has(vector)) {
      sums.set(vector, crc32(xorOf(blocksIn(Buffer.from(vector, "hex")), content, run.summary.content.blockSize)));
    }
    expect(logged).toBe(sums.get(vector));
  }
}

export function expectTrueRanks(run, deliveries) {
  for (const { id, rank, decodedAt, fromRamp, fromInfostations, fromVehicles } of run.vehicles()) {
    const own = deliveries.filter(({ to }) => to === id);
    const plain = new PlainRank();
    const expected = own.map(({ vector }) => [plain.add(Buffer.from(vector, "hex")), plain.rank]);
    expect(own.map((entry) => [entry.innovative, entry.rank])).toEqual(expected);
    expect([rank, own.length]).toEqual([plain.rank, fromRamp + fromInfostations + fromVehicles]);
    expect(decodedAt).toBe(own.find((entry) => entry.rank === run.summary.content.blocks)?.t ?? null);
  }
}
