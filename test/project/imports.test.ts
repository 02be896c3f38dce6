import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { filesUnder, ROOT } from "../support/twohop.js";

/** The packages, and the paths from the root, that the files of a folder import. */
function importsOf(folder) {
  return filesUnder(join(ROOT, folder)).flatMap((name) => {
    const matches = readFileSync(join(ROOT, folder, name), "utf8").matchAll(/(?:from |import\()"([^"]+)"/g);
    return [...matches].map(([, target]) => (target.startsWith(".") ? join(folder, dirname(name), target) : target));
  });
}

it.each([
  ["src", /^(cli|orchestrator|nodes)\//],
  ["nodes", /^(cli|orchestrator)\//],
  ["orchestrator", /^(cli|nodes)\//],
  ["cli", /^nodes\//],
])("keeps %s/ from importing %s", (folder, forbidden) => {
  expect(importsOf(folder).length).toBeGreaterThan(0);
  expect(importsOf(folder).filter((target) => forbidden.test(target))).toEqual([]);
});

it("writes the built-in protocols on the public API alone", () => {
  const outside = importsOf("nodes/protocols").filter((target) => !target.startsWith("nodes/protocols/"));
  expect(new Set(outside)).toEqual(new Set(["nodes/protocol.js"]));
});
