import fc from "fast-check";
import { expect, it } from "vitest";
import { sortByFalling } from "../../../nodes/protocols/parts/sort-by.js";

it("sorts as a stable sort does, ties and repeats included", () => {
  const list = (most, length) => fc.array(fc.nat(most), { minLength: length, maxLength: 200, size: "max" });
  fc.assert(
    fc.property(list(49, 0), list(9, 50), (items, keys) => {
      const expected = items.toSorted((a, b) => keys[b] - keys[a]);
      sortByFalling(items, keys);
      expect(items).toEqual(expected);
    }),
  );
});
