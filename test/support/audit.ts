// Checks a highway run made with --log packets against the rules of the model, from its folder alone.
import { crc32 } from "node:zlib";
import { expect } from "vitest";
import { PlainRank } from "./plain-gf2.js";
import { factorsOf, PlainRank256, sumOf } from "./plain-gf256.js";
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
  const rangeOf = (id) => run.scenario.groups?.[vehicles.get(id)?.group]?.range ?? radio.range;
  for (const { t, from, to } of deliveries) {
    const [[x0, y0], [x1, y1]] = [place(from, t), place(to, t)];
    expect(Math.hypot(x1 - x0, y1 - y0)).toBeLessThanOrEqual(Math.max(rangeOf(from), rangeOf(to)) + 1e-5);
  }
}

/** `content` is the file's bytes, or each file's by its id. */
export function expectTruePayloads(run, deliveries, content) {
  const { blockSize, field, generation: size = 0 } = run.summary.content;
  const sums = new Map();
  for (const { vector, file, generation = 0, crc32: logged } of deliveries) {
    const key = `${vector} ${file} ${generation}`;
    const factors = () => factorsOf(Buffer.from(vector, "hex"), field);
    if (!sums.has(key)) sums.set(key, crc32(sumOf(factors(), content[file] ?? content, blockSize, generation * size)));
    expect(logged).toBe(sums.get(key));
  }
}

export function expectTrueRanks(run, deliveries) {
  const { content, files } = run.summary;
  const vehicles = run.vehicles();
  const sole = vehicles.flatMap(({ id, blocks = content.blocks, ...row }) =>
    blocks > 0 ? { ...row, vehicle: id, blocks } : [],
  );
  for (const { vehicle, file, rank, blocks, decodedAt } of files ? run.downloads() : sole) {
    const own = deliveries.filter((entry) => entry.to === vehicle && entry.file === file);
    const expires = files?.find(({ id }) => id === file).expires ?? Infinity;
    const generations = [];
    let total = 0;
    const expected = own.map(({ t, vector, generation = 0 }) => {
      generations[generation] ??= content.field === 256 ? new PlainRank256() : new PlainRank();
      const innovative = t <= expires && generations[generation].add(Buffer.from(vector, "hex"));
      total += Number(innovative);
      return [innovative, total];
    });
    expect(own.map((entry) => [entry.innovative, entry.rank])).toEqual(expected);
    expect([rank, decodedAt]).toEqual([total, own.find((entry) => entry.rank === blocks)?.t ?? null]);
  }
  for (const { id, fromRamp, fromInfostations, fromVehicles } of vehicles)
    expect(deliveries.filter(({ to }) => to === id).length).toBe(fromRamp + fromInfostations + fromVehicles);
}
