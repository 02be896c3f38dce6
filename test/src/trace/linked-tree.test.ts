import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { LinkedTree } from "../../../src/trace/sumo/linked-tree.js";
import { filesUnder, scratch } from "../../support/twohop.js";

it("shows the user's files, and changes none of them", () => {
  const user = scratch({ "a/b": "own", "a/c": "other" });
  const tree = new LinkedTree(join(scratch(), "tree"));
  const top = tree.folder(user);
  // To Linux, a backslash is a part of a name.
  tree.folder(join(user, "a\\b"));
  tree.folder(join(user, "a/new/deeper"));
  tree.replace(join(user, "a/c"), "changed");
  expect(() => tree.folder(join(user, "a/b/under"))).toThrow("is a file");
  const textsIn = (folder) => ["a/b", "a/c"].map((name) => readFileSync(join(folder, name), "utf8"));
  expect([textsIn(top), textsIn(user), filesUnder(user)]).toEqual([
    ["own", "changed"],
    ["own", "other"],
    ["a/b", "a/c"],
  ]);
});
