import fc from "fast-check";
import { expect, it } from "vitest";
import { csvLines, parseCsv } from "../../../src/results/folder/csv.js";
import { FileNames } from "../../../src/results/folder/file-names.js";

const ids = fc.oneof(
  fc.string({ unit: "grapheme", minLength: 1, maxLength: 120 }),
  fc.string({ unit: fc.constantFrom(..."aA./\\'=-,\"%"), minLength: 1, maxLength: 4 }),
  fc.constantFrom("..", "CON", "nul.txt", "=1+1", "@a"),
);

it("gives every id a harmless file name of its own, whatever the case", () => {
  fc.assert(
    fc.property(fc.uniqueArray(ids), (given) => {
      const names = new FileNames();
      const files = given.map((id) => names.of(id));
      expect(new Set(files.map((name) => name.toLowerCase())).size).toBe(given.length);
      for (const name of files) expect(name).toMatch(/^(?!(con|nul)(\.|$))[\w%][\w%.~-]{0,120}$/i);
    }),
  );
});

it("writes ids to CSV so that they read back, and none is a formula", () => {
  fc.assert(
    fc.property(ids, (id) => {
      const line = csvLines([[id, -1]]);
      expect(line).not.toMatch(/^"?[=+@-]/);
      expect(parseCsv(`id,n\n${line}`, { id: "text", n: "number" })).toEqual([{ id, n: -1 }]);
    }),
  );
});
