import { expect, it } from "vitest";
import { deliveriesOf } from "../../support/audit.js";
import { SMALL } from "../../support/scenarios.js";
import { emulate, succeed, twohop } from "../../support/twohop.js";

it.each([
  ["uniform", "two-hop"],
  ["lt", "network-coding"],
  ["{name: lt, decoder: peeling}", "cartorrent"],
])("gives the full run's counts, ranks and times under %s with %s", async (code, protocol) => {
  const flags = [
    "--log",
    "packets",
    "--set",
    `content.code=${code}`,
    "--protocol",
    protocol,
    "--set",
    "radio.bitRate=4kb/s",
  ];
  const [full, bare] = [await emulate(SMALL, flags), await emulate(SMALL, [...flags, "--no-payload"])];
  expect(full.summary.vehicles.verified).toBeGreaterThan(0);
  expect(bare.summary).toEqual({
    ...full.summary,
    payloads: false,
    vehicles: { ...full.summary.vehicles, verified: 0 },
  });
  expect(bare.vehicles()).toEqual(full.vehicles().map((row) => ({ ...row, verified: false })));
  expect(bare.contacts()).toEqual(full.contacts());
  expect(await deliveriesOf(bare)).toEqual((await deliveriesOf(full)).map((entry) => ({ ...entry, crc32: null })));
});

it("says that nothing was verified, and has no files to keep", async () => {
  const { stdout, cwd } = await succeed(["run", "three-cars", "--no-payload"]);
  expect(stdout).toContain("nothing was verified");
  expect((await succeed(["inspect", "a"], { cwd })).stdout).toContain("no payloads to verify");
  expect((await twohop(["run", "three-cars", "--no-payload", "--keep-files"])).code).toBe(2);
});

it("decodes later by peeling than by rank, from the same packets", async () => {
  const lt = (decoder) =>
    emulate("three-cars", ["--set", `content.code={name: lt, decoder: ${decoder}}`, "--set", "content.size=160000"]);
  const [[a, b], [peeledA, peeledB]] = [(await lt("rank")).vehicles(), (await lt("peeling")).vehicles()];
  expect(peeledA).toMatchObject({ verified: true, rank: 2500 });
  expect(peeledA.decodedAt).toBeGreaterThan(a.decodedAt);
  // b gets 2590 packets: enough to span, and too few to peel.
  expect([b.verified, peeledB.rank, peeledB.decodedAt]).toEqual([true, 2500, null]);
});
