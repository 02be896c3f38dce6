import { expect, it } from "vitest";
import { scriptLinks } from "../../../index.js";
import { BUILT_IN } from "../../../nodes/protocols/built-ins.js";
import * as protocols from "../../../nodes/protocols/protocols.js";

const LINKS = [
  ["infostation", "a", 0, 2],
  ["a", "b", 10, 20],
  ["b", "c", 30, 40],
];

it.each(BUILT_IN.map(({ name }) => name))(
  "lets a variant with no options wrap %s, to the same results",
  async (name) => {
    const { vehicle, infostation } = Object.values(protocols).find((protocol) => protocol.name === name);
    expect(await scriptLinks({ name: "mine", vehicle, infostation }, LINKS)).toEqual(await scriptLinks(name, LINKS));
  },
);

it("tells a variant of two-hop of its vehicles' packets", async () => {
  const { twoHop } = protocols;
  const vehicle = (node) => ({
    ...twoHop.vehicle(node),
    ...(node.id === "b" && { onPacket: () => node.count("got") }),
  });
  expect((await scriptLinks({ ...twoHop, vehicle }, LINKS)).b.metrics).toEqual({ got: 20 });
});
