import { beforeAll, expect, it } from "vitest";
import { emulate, json, succeed, twohop } from "../support/twohop.js";

let folder;
beforeAll(async () => {
  ({ folder } = await emulate("three-cars", ["--log", "packets"]));
});

it("lists the vehicles", async () => {
  const { stdout } = await succeed(["inspect", folder]);
  expect(stdout).toMatch(/^a +25.0 +0.0 +2,000 +400 +1,100 +2,800 +152.\d +6.25 +verified$/m);
  expect(stdout).toMatch(/^b +-25.0 .* 2,590 +- .* not decoded$/m);
});

it("shows a vehicle's links and the moment of decoding", async () => {
  const { stdout } = await succeed(["inspect", folder, "a"]);
  expect(stdout).toMatch(/^ +0.00 +-40.00 +infostation-0 +2,000 +2,000 +0 +0 +2,000 /m);
  expect(stdout).toMatch(/^ +112.\d\d +DECODED after 2,8\d\d packets, 2.8\d? km into its trip; SHA-256 verified$/m);
  expect(stdout).toMatch(/^ +120.00 +80.00 +c +1,000 +800 +1,000 +0 +2,800 /m);
});

it("says why a vehicle did not decode", async () => {
  const { stdout } = await succeed(["inspect", folder, "b"]);
  expect(stdout).toContain("b did not decode: it left with rank 2,590 of 2,800, 210 short");
  expect(stdout).toContain("they had 2590 slots, and the file needs 2800 packets");
});

it("follows a packet from its infostation to every vehicle that got it", async () => {
  // The first packet of a's ramp is also the first that a sends on each link.
  expect(await json(["inspect", folder, "--packet", "0"])).toMatchObject({
    origin: "infostation-0",
    deliveries: [
      { t: -39.98, to: "a", hops: 1 },
      { t: 80.04, from: "a", to: "c", hops: 2 },
      { t: 116.04, from: "a", to: "b", hops: 2 },
    ],
  });
  expect((await succeed(["inspect", folder, "--packet", "0"])).stdout).toMatch(/└─ a .*\n +├─ c .*\n +└─ b /);
});

it("names what it cannot find", async () => {
  expect((await twohop(["inspect", folder, "infostaton-1"])).stderr).toContain('Did you mean "infostation-1"?');
  expect((await twohop(["inspect", folder, "--packet", "99999"])).stderr).toContain("no vehicle received packet 99999");
  const plain = await emulate("three-cars");
  expect((await twohop(["inspect", plain.folder, "--packet", "0"])).stderr).toContain("again with --log packets");
});
