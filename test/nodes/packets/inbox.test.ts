import fc from "fast-check";
import { expect, it } from "vitest";
import { Inbox } from "../../../nodes/packets/inbox.js";

it("gives arrivals back by time, then link, then the order in which they came", () => {
  const batch = fc.array(fc.tuple(fc.nat(8), fc.nat(3)), { maxLength: 90, size: "max" });
  const inbox = new Inbox();
  fc.assert(
    fc.property(batch, (pairs) => {
      const items = pairs.map(([time, link], index) => ({ time, index, link: { grant: { link } } }));
      for (const item of items) inbox.add(item);
      const key = ({ time, link, index }) => 1e4 * time + 1e3 * link.grant.link + index;
      expect(items.map(() => inbox.take())).toEqual(items.toSorted((one, other) => key(one) - key(other)));
      expect(inbox.take()).toBeUndefined();
    }),
  );
});
