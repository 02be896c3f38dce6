import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { readFileList } from "../../../src/scenario/files/file-list.js";
import { encoded, encoding, saved, saving } from "../../support/savings.js";
import { input } from "../../support/traces.js";
import { scratch } from "../../support/twohop.js";

const listOf = (text) => readFileList(join(scratch({ list: text }), "list"));
const filesIn = ({ files }) => files.map(({ line: _, hosts: __, ...file }) => file);
const read = (text) => filesIn(listOf(text));
const sizesIn = (text) => read(text).map(({ size }) => size);

it.each([
  ["a table", "id,size,source,for,at\nM1,10 kB,15,3,55.05\n"],
  ["a spreadsheet's table", "\ufeffsep=;\r\nAt;ID;Size;Source;For\r\n;;;;\r\n55.05;M1;10000;15;3\r\n"],
  ["other names", "Created (ms)\tMessage ID\tFrom\tTo\tsize_kB\n55050\tM1\t15\t3\t10\n"],
  ["a row of units", "id,size,source,for,at\n,(kB),,,(s)\nM1,10,15,3,55.05\n"],
  ["columns that are lined up", "id   size    source  for  at\nM1   10000   15      3    55.05\n"],
  ["a header in a comment", "# id,size,source,for,at\nM1,10000,15,3,55.05\n"],
  ["The ONE's events", "# made up\n4.3 CONN 0 13 up\n55.05 C M1 p15 p3 10000\n"],
])("reads %s", (_, text) => {
  expect(read(text)).toEqual([{ id: "M1", size: 10_000, source: ["15"], for: ["3"], at: 55.05 }]);
});

it.each([
  ["j1.csv", [4000, 1500], [3, 1], [expect.stringMatching(/j1.csv: The column "title" is not used$/)]],
  ["j2.csv", [4000, 2000], [3, 1], []],
  ["j3.csv", [4000, 1500], [0.75, 0.25], []],
])("reads the catalogue %s", (name, sizes, popularities, warnings) => {
  const files = ["map", "news"].map((id, at) => ({ id, size: sizes[at], popularity: popularities[at] }));
  expect(readFileList(input(name))).toMatchObject({ files, warnings });
});

it("reads a catalogue the same, however it is saved", () => {
  const table = [
    ["id", "Size (kB)", "popularity", "for"],
    ["Straße", 4.5, 0.75, "bus"],
    ["news of 2024", 1200, 0.25, ""],
    ["7", 2, 12, "a b"],
  ];
  const files = [
    { id: "Straße", size: 4500, popularity: 0.75, for: ["bus"] },
    { id: "news of 2024", size: 1_200_000, popularity: 0.25 },
    { id: "7", size: 2000, popularity: 12, for: ["a", "b"] },
  ];
  fc.assert(
    fc.property(saving, (way) => void expect(read(saved(table, way))).toEqual(files)),
    { numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
  );
});

it("reads The ONE's events the same, however they are saved", () => {
  const events = [
    [4.25, "CONN", 0, 13, "up"],
    [55.5, "C", "M1", "p15", "c03", "2k"],
    [60, "C", "Mé", 3, 15, "1MiB", 500],
  ];
  const files = [
    { id: "M1", size: 2000, source: ["15"], for: ["3"], at: 55.5 },
    { id: "Mé", size: 2 ** 20, source: ["3"], for: ["15"], at: 60 },
    { id: "R_Mé", size: 500, source: ["15"], for: ["3"], at: 60, answers: 1 },
  ];
  fc.assert(
    fc.property(
      fc.constantFrom(" ", "\t", "   ", ";", ","),
      fc.boolean(),
      fc.boolean(),
      encoding,
      (delimiter, comma, isLoose, form) => {
        const lines = events
          .map((words) => words.join(delimiter))
          .map((line) => (comma && delimiter !== "," ? line.replace(".", ",") : line));
        expect(
          read(encoded(isLoose ? ["# made up", "", ...lines.map((line) => ` ${line}${delimiter}`)] : lines, form)),
        ).toEqual(files);
      },
    ),
  );
});

it.each([
  ['id,size\na,"4,000"\nb,12', [4000, 12]],
  ["id;size\na;4.000\nb;12", [4000, 12]],
  ["id,size\na,500.000", [500]],
  ["id;size\na;1,5 kB\nb;1.250.000", [1500, 1_250_000]],
  ["id;size (MB)\na;2\nb;300 kB", [2e6, 3e5]],
  ["id,size\nb,4 kB\nid,size\ns,2 kB", [4000, 2000]],
  ["id,size,at\n-,[kB],-\na,4,0", [4000]],
  ["size\n10\n2 KiB", [10, 2048]],
  [",id,size\n0,a,10\n1,b,20", [10, 20]],
  ["id,size\ntotal-recall,5\nmean-streets,7", [5, 7]],
])("reads the sizes of %j", (text, sizes) => {
  expect(sizesIn(text)).toEqual(sizes);
});

it.each([
  ["id,size\na,1\nb,2\nTotal,3", 2, "A total or a remark below the table is left out (once, at line 4)"],
  ["id,size\na,1\nb,2\n,3", 2, "A total or a remark below the table is left out (once, at line 4)"],
  ["id,size\na,1\nb,3\nAverage,2", 3, 'The row "Average" is taken for a file'],
  ["id,size\na,1\n#2,5\n#3,5", 1, "A row that starts with # is a comment, and is left out (2 times, first at line 3)"],
  ["id,size,tll\na,1,5", 1, 'The column "tll" is not used. Did you mean ttl?'],
  ["id,size,weight\na,1,0.5\nb,1,n/a", 2, "A file has no popularity, and gets 1 (once, at line 3)"],
  ["id,size_kb\na,1", 1, "is read as bytes, and not as bits"],
  ["id;size;ttl\na;1;1.500", 1, "is read as a decimal point"],
  ["Files\nid,size\na,1", 1, "A line above the table is left out (once, at line 1)"],
  ["1 C M1 0 1 9\n2 DR M1 0\n3 R * 1", 1, "drops or removes a message is left out (2 times, first at line 2)"],
  ["1 C M1 0 1 9\n2 S M1 0 1\n3 CONN 0 1 up", 1, "scripts a transfer is left out (once, at line 2)"],
  ["1 C M1 0 1 9\nand so on", 1, "A line that is no event is left out (once, at line 2)"],
  ["1 C M1 0 0 9", 1, "from a host to itself is not counted"],
])("says what it makes of %j", (text, count, warning) => {
  const { files, warnings, otherEvents } = listOf(text);
  expect([files.length, [...warnings, ...otherEvents].join()]).toEqual([count, expect.stringContaining(warning)]);
});

it.each([
  ["id,sise\na,1", 'list:1: no column is called "sise". Did you mean size?'],
  ["id,size\na,big", 'list:2: size: "big" is not a size'],
  ["id,size\na,1\nb,", "list:3: size: is missing"],
  ["id,size\na,1,5", "list:2: this row has 3 cells, and the header 2. A number with a decimal comma needs quotes"],
  ["id;size (kB)\na;1,500", 'list:2: "1,500" could be 1500 or 1.5'],
  ["id,size (Mb)\na,1", '"Mb" means bits'],
  ["id,size (blocks)\na,1", '"blocks" is not a unit of size'],
  ["id,size,Size\na,1,2", "list:1: the column size stands twice"],
  ['id,size\n"a,1\nb,2', "list:2: a quote that opens in this row is not closed"],
  ["a,1\nb,2", "is no header that twohop knows. Start the table with one such as id,size,popularity"],
  [
    `PK\x03\x04${" ".repeat(30)}xl/workbook`,
    "an xlsx spreadsheet. Save the sheet as CSV, and name that in content.files",
  ],
  ["1 C M1 2 3", "list:1: a message is"],
  [
    "0 CONN p0 p1 up\n4.0 C p0 M1",
    'list:2: a message is "time C id source destination bytes". This looks like an EventLogReport',
  ],
  ["1 C M1 2 3 2x", 'list:1: size: "x" is not a unit of size'],
])("refuses %j", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it.each([
  ["files", `id,size\n${"a,1\n".repeat(65_537)}"`],
  ["messages", "1 C M 0 1 9\n".repeat(65_537)],
])("stops at the limit of %s", (things, text) => {
  expect(() => read(text)).toThrow(`has more than 65536 ${things}, which is the limit`);
});
