import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { deliveriesOf, expectTruePayloads, expectTrueRanks, expectWithinRange } from "../../support/audit.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, logOf, ROOT } from "../../support/twohop.js";

const CONTENT = readFileSync(join(ROOT, "LICENSE"));

describe.each(["uniform", "lt"])("a real file under the %s code", (code) => {
  let [run, deliveries] = [];
  beforeAll(async () => {
    const scenario = { ...SMALL, content: { file: "my file é.txt", blockSize: 7, code } };
    run = await emulate(scenario, ["--log", "packets", "--keep-files"], { "my file é.txt": CONTENT });
    deliveries = await deliveriesOf(run);
  });

  it("is what every vehicle decodes", () => {
    const decoded = run.vehicles().filter(({ decodedAt }) => decodedAt !== null);
    expect(decoded.length).toBeGreaterThan(5);
    expect(readdirSync(join(run.folder, "files")).sort()).toEqual(decoded.map(({ id }) => id).sort());
    for (const { id } of decoded) expect(readFileSync(join(run.folder, "files", id))).toEqual(CONTENT);
    expect(run.summary.content.sha256).toBe(createHash("sha256").update(CONTENT).digest("hex"));
  });

  it("makes no third hop, and crosses no link twice", () => {
    const first = deliveries.filter(({ from }) => from.startsWith("infostation"));
    const second = deliveries.filter(({ from }) => !from.startsWith("infostation"));
    const holders = new Map(first.map((delivery) => [delivery.id, delivery]));
    expect(holders.size).toBe(first.length);
    expect(new Set(first.map(({ hops }) => hops))).toEqual(new Set([1]));
    expect(new Set(second.map(({ hops }) => hops))).toEqual(new Set([2]));
    for (const { id, from, t, vector } of second) {
      expect(holders.get(id)).toMatchObject({ to: from, vector });
      expect(holders.get(id).t).toBeLessThan(t);
    }
    expect(new Set(second.map(({ id, to }) => `${id} ${to}`)).size).toBe(second.length);
  });

  it("never crosses more than the range", () => expectWithinRange(run, deliveries));
  it("travels as the XOR that each vector names", () => expectTruePayloads(run, deliveries, CONTENT));
  it("raises each rank as plain elimination does", () => expectTrueRanks(run, deliveries));

  it("is logged in order of time, and agrees with contacts.csv", async () => {
    for (const { id } of run.vehicles()) {
      const times = (await logOf(run, id)).map(({ t }) => t);
      expect(times).toEqual(times.toSorted((a, b) => a - b));
    }
    const between = (from, to) => deliveries.filter((one) => one.from === from && one.to === to).length;
    for (const { a, b, aToB, bToA } of run.contacts()) expect([aToB, bToA]).toEqual([between(a, b), between(b, a)]);
    expect(run.summary.packets.delivered).toBe(deliveries.length);
  });
});

it("distributes a file of one byte", async () => {
  const run = await emulate("three-cars", ["--set", "content.file=one", "--keep-files"], { one: "x" });
  for (const id of "abc") expect(readFileSync(join(run.folder, "files", id), "utf8")).toBe("x");
});

it("needs 1.607 packets beyond K on average under the uniform code", async () => {
  // Each vehicle decodes on its ramp, from packets that no other vehicle has, so the samples are independent.
  const run = await emulate({
    duration: 3000,
    road: { length: 100, rampSpeed: 10 },
    traffic: { rate: 1, classes: [{ velocity: 50 }] },
    radio: { range: 20, packetRate: 40, window: "approach" },
    content: { size: 45, blockSize: 1 },
  });
  const excess = [];
  for (const { id } of run.vehicles())
    excess.push((await logOf(run, id)).find(({ event }) => event === "decoded").packets - 45);
  const mean = excess.reduce((sum, one) => sum + one) / excess.length;
  // Four standard errors. The variance of the excess is 2.744.
  expect(Math.abs(mean - 1.607)).toBeLessThan(4 * Math.sqrt(2.744 / excess.length));
});
