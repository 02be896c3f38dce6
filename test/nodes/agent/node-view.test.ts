import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { scratch, succeed } from "../../support/twohop.js";

const PROTOCOL = `export default {
  name: "views",
  vehicle(node) {
    const [heir, proxy] = [Object.create(node), new Proxy(node, {})];
    return {
      onLinkDown() {
        const read = ({ time, position, velocity, rank, decoded, links, files }) =>
          JSON.stringify([time, position, velocity, rank, decoded, links.length, files.length]);
        for (const view of [heir, proxy, { ...node }]) node.count(read(view) === read(node) ? "same" : "other");
      },
    };
  },
};`;

it("gives the same readings through an heir, a proxy and a copy of the node", async () => {
  const cwd = scratch({ "views.js": PROTOCOL });
  await succeed(["run", "three-cars", "--protocol", "views.js", "--out", "out"], { cwd });
  expect(Object.keys(readRun(join(cwd, "out")).summary.metrics)).toEqual(["same"]);
});
