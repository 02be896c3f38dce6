// What every built-in protocol must do.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { deliveriesOf, expectTruePayloads, expectTrueRanks, expectWithinRange } from "../../support/audit.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, ROOT, resultsOf } from "../../support/twohop.js";

const CONTENT = readFileSync(join(ROOT, "LICENSE"));

describe.each([
  ["two-hop", {}],
  ["two-hop", { stopWhenDecoded: true }],
  ["two-hop", { encodeWhenDecoded: true }],
  ["direct", {}],
  ["epidemic", {}],
  ["cartorrent", {}],
  ["network-coding", {}],
])("%s with %j", (name, options) => {
  const scenario = { ...SMALL, content: { file: "data", blockSize: 7 }, protocol: { name, options } };
  const on = (processes) =>
    emulate(scenario, ["--log", "packets", "--keep-files", "--processes", processes], { data: CONTENT });
  let [run, deliveries] = [];
  beforeAll(async () => {
    run = await on("1");
    deliveries = await deliveriesOf(run);
  });

  it("decodes the true file from true packets", () => {
    const decoded = run.vehicles().filter(({ decodedAt }) => decodedAt !== null);
    expect(decoded.length).toBeGreaterThan(2);
    for (const { id, verified } of decoded)
      expect([verified, readFileSync(join(run.folder, "files", id))]).toEqual([true, CONTENT]);
    expectTruePayloads(run, deliveries, CONTENT);
    expectTrueRanks(run, deliveries);
  });

  it("keeps within each link's range and slots", () => {
    expectWithinRange(run, deliveries);
    for (const { a, open, close, aToB, bToA } of run.contacts()) {
      const slots = (close - open) * (a.startsWith("infostation") ? 10 : 5);
      expect(Math.max(aToB, bToA)).toBeLessThanOrEqual(slots + 1e-6);
    }
  });

  it("gives the same bytes on three processes", async () => {
    expect(resultsOf(await on("3"))).toEqual(resultsOf(run));
  });
});
