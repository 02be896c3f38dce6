// The reader of The ONE's settings files, against the rules of Java's properties.
import fc from "fast-check";
import { expect, it } from "vitest";
import { InputError } from "../../../src/base/errors.js";
import { readProperties } from "../../../src/scenario/one/properties.js";

const read = (text) => readProperties(Buffer.from(text, "latin1"), "s.txt");
const pairs = (text) => read(text).map(({ key, value }) => [key, value]);

// The expected values are those that Java 17 gave.
it.each([
  [
    "a=1\r\nb = 2\rc:3\nd 4",
    [
      ["a", "1"],
      ["b", "2"],
      ["c", "3"],
      ["d", "4"],
    ],
  ],
  ["  a \t= = 1  ", [["a", "= 1  "]]],
  [
    "# a=1 \\\nb=2\n  ! c=3\nd=4 # no comment",
    [
      ["b", "2"],
      ["d", "4 # no comment"],
    ],
  ],
  ["a=[1; \\\r\n     2;\\\n#3]", [["a", "[1; 2;#3]"]]],
  [
    "a=1\\\n\nb=2",
    [
      ["a", "1"],
      ["b", "2"],
    ],
  ],
  [
    "a=1\\\\\nb=2\\",
    [
      ["a", "1\\"],
      ["b", "2"],
    ],
  ],
  [
    "a=data\\\\roads.wkt\nb=data\\roads.wkt\nc=data\\map.wkt",
    [
      ["a", "data\\roads.wkt"],
      ["b", "data\roads.wkt"],
      ["c", "datamap.wkt"],
    ],
  ],
  ["a\\ b\\=c=\\u00e4\xe4", [["a b=c", "ää"]]],
  [
    "a\n=b",
    [
      ["a", ""],
      ["", "b"],
    ],
  ],
])("reads %j as Java does", (text, expected) => {
  expect(pairs(text)).toEqual(expected);
});

it("names the line of a path that Java takes for a broken escape", () => {
  expect(() => read("a=1\nb=C:\\users\\map.wkt")).toThrow("s.txt:2: \\u must be followed by four hexadecimal digits");
});

const oneOf = fc.constantFrom;
const lineEnd = oneOf("\n", "\r\n", "\r");
const blanks = fc.string({ unit: oneOf(" ", "\t", "\f"), maxLength: 3 });
const NAMED = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };

/** A character, and one of the ways to write it. Some have a continued line before them. */
const spelt = oneOf(..."ab1.,;[]%/ =:#!\\\t\n\rä€").chain((character) => {
  const code = `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const plain = NAMED[character] ?? (/[ =:#!\\]/.test(character) ? `\\${character}` : character);
  const continued = fc.tuple(lineEnd, blanks).map(([end, indent]) => `\\${end}${indent}`);
  return fc
    .tuple(
      fc.oneof({ weight: 4, arbitrary: fc.constant("") }, continued),
      oneOf(code, character === "€" ? code : plain),
    )
    .map(([before, written]) => ({ character, written: before + written }));
});

const entry = fc.record({
  comment: fc.oneof(
    fc.constant(""),
    fc.tuple(oneOf("", "# a = 1", " ! b \\"), lineEnd).map(([text, end]) => `${text} ${end}`),
  ),
  indent: blanks,
  key: fc.array(spelt, { minLength: 1, maxLength: 6 }),
  separator: fc.tuple(blanks, oneOf("=", ":", " "), blanks),
  value: fc.array(spelt, { maxLength: 8 }),
  end: lineEnd,
});

it("reads back any keys and values, however they are spelt, with the line of each", () => {
  const join = (list, part) => list.map((one) => one[part]).join("");
  fc.assert(
    fc.property(fc.array(entry, { maxLength: 6 }), (entries) => {
      let text = "";
      const expected = entries.map(({ comment, indent, key, separator, value, end }) => {
        text += `${comment}${indent}k`;
        const place = `s.txt:${text.split(/\r\n|\r|\n/).length}`;
        text += `${join(key, "written")}${separator.join("")}${join(value, "written")}${end}`;
        return { key: `k${join(key, "character")}`, value: join(value, "character"), place };
      });
      expect(read(text)).toMatchObject(expected);
    }),
  );
});

it("reads any bytes, or refuses them with their place", () => {
  fc.assert(
    fc.property(fc.string({ unit: oneOf(..."au0\\\n\r =:#\0\xff") }), (text) => {
      try {
        for (const { place } of read(text)) expect(place).toMatch(/^s\.txt:\d+$/);
      } catch (error) {
        expect([error instanceof InputError, error.message]).toEqual([true, expect.stringMatching(/^s\.txt:\d+: /)]);
      }
    }),
  );
});
