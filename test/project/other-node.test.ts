// .ci/run sets OTHER_NODE to the newest Node.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { execute, MAIN, resultsOf, scratch } from "../support/twohop.js";

const { OTHER_NODE } = process.env;
if (!OTHER_NODE) process.stderr.write("Skipped, for want of OTHER_NODE: the comparison with another Node\n");

describe.runIf(OTHER_NODE)("another Node", () => {
  it.each([
    "run three-cars --log packets",
    "run starter",
    "run town",
    "run highway --set duration=1min",
    "run motorway --set duration=10s --no-payload",
    "compare starter --protocols two-hop,direct --vary traffic.rate=0.01..0.04:x2 --replications 3 --no-payload",
  ])("gives the same bytes for %s", async (command) => {
    const [own, other] = await Promise.all(
      [process.execPath, OTHER_NODE].map(async (node) => {
        const cwd = scratch();
        expect(await execute(node, [MAIN, ...command.split(" "), "--out", "out"], { cwd })).toMatchObject({ code: 0 });
        return resultsOf({ folder: join(cwd, "out") });
      }),
    );
    expect(other).toEqual(own);
  });
});
