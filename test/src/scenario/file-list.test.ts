import { join } from "node:path";
import { expect, it } from "vitest";
import { readFileList } from "../../../src/scenario/file-list.js";
import { scratch } from "../../support/twohop.js";

const read = (text) => readFileList(join(scratch({ list: text }), "list")).files.map(({ line: _, ...file }) => file);

it.each([
  ["a table", "id,size,source,for,at\nM1,10 kB,15,3,55.05\n"],
  ["a spreadsheet's table", "\ufeffsep=;\r\nAt;ID;Size;Source;For\r\n;;;;\r\n55.05;M1;10000;15;3\r\n"],
  ["The ONE's events", "# made up\n4.3 CONN 0 13 up\n55.05 C M1 p15 p3 10000\n"],
])("reads %s", (_, text) => {
  expect(read(text)).toEqual([{ id: "M1", size: 10_000, source: ["15"], for: ["3"], at: 55.05 }]);
});

it.each([
  ["id,sise\na,1", 'list:1: no column is called "sise". Did you mean size?'],
  ["id,size\na,big", 'list:2: size: "big" is not a size'],
  ["id,size\na,1\nb,2\nTotal,3", "list:4: is a total of the rows above it"],
  ["1 C M1 2 3", "list:1: a message is"],
])("refuses %j", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
