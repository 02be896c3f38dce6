// A run checks its own counts. Each case runs a copy of the build into which a fault has been put.
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { execute, otherBuild } from "../../support/twohop.js";

it.each([
  [
    "a link that carries twice its rate",
    ["this.#slotRate = ", "$&2 * "],
    // The ramp's 40 s have 2,000 slots.
    /the link between infostation-0 and a, from -40 s to 0 s, carried 1704000 bytes from infostation-0, and has room for 852000/,
  ],
  [
    "a packet that is neither delivered nor counted as lost",
    ["if (!(fails || this.losesPacket())) return true;", "if (this.offered === 7) return false; $&"],
    /packets went missing between infostation-0 and a, .* of 2000 from infostation-0, 1999 were received, 0 lost/,
  ],
  [
    "a vehicle that miscounts",
    ["this.#counts.fromRamp += packets", "this.#counts.fromRamp += 2 * packets"],
    /the links delivered 9513 packets, and the nodes got 15513/,
  ],
  [
    "a total that is no number",
    ["this.#throughput.mean += throughput", "this.#throughput.mean += 0 / 0"],
    /the total throughput.mean is no finite number/,
  ],
])("fails for %s", async (_, [sound, faulty], message) => {
  const command = otherBuild({ edit: (text) => text.replace(sound, faulty) });
  const { code, stderr, cwd } = await execute(process.execPath, [command, "run", "three-cars", "--out", "out"]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("The run failed: internal error: ")]);
  expect(stderr).toMatch(message);
  expect(readRun(join(cwd, "out")).summary.status).toBe("failed");
});
