// Runs on The ONE's message events. The expected deliveries follow from its rules and from the contacts.
import { readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { findPython, have } from "../../support/needs.js";
import { input, movementOf, tableOf } from "../../support/traces.js";
import { resultsOf, scratch, succeed } from "../../support/twohop.js";

async function run(trace, events, { files = {}, flags = [], content, ...keys } = {}) {
  const cwd = scratch({
    "s.json": { traffic: { trace }, content: { files: events, ...content }, protocol: "epidemic", ...keys },
    ...files,
  });
  const { stderr } = await succeed(["run", "s.json", "--out", "out", ...flags], { cwd });
  const rows = parse(readFileSync(join(cwd, "out/downloads.csv")), { columns: true });
  const fates = Object.fromEntries(
    rows.map(({ file, vehicle, decodedAt }) => [file, [vehicle, decodedAt === "" ? null : Math.floor(decodedAt)]]),
  );
  return { ...readRun(join(cwd, "out")), stderr, rows, fates };
}

it.each([
  ["messages after the trace", "a.txt", "a.txt", { M1: ["1", 10] }, /2 messages are never made.*M2, M3/],
  ["a response", "b-contacts.txt", "b-events.txt", { M1: ["1", 10], R_M1: ["0", 10] }, /^(?!.*left out)/s],
  [
    "hosts that are numbered by their first rows",
    "c1.one",
    "c1.txt",
    { M1: ["3", 15] },
    /ids are not 0, 1, 2 in order/,
  ],
  ["hosts with a prefix", "c2.one", "c2.txt", { M1: ["p1", 15] }, /^$/],
  ["a size in k", "i1.txt", "i1.txt", { M1: ["1", 5] }, /^$/],
  [
    "a host with no contact",
    "i2-contacts.txt",
    "i2-events.txt",
    { M1: ["1", 5], M2: ["2", null] },
    /1 host with no contact in the trace: 2/,
  ],
  [
    "an EventLogReport as the trace",
    "m-log.txt",
    "m-events.txt",
    { A1: ["1", 8] },
    /A message event is left out \(3 times/,
  ],
])("runs %s", async (_, trace, events, fates, warning) => {
  const result = await run(input(trace), input(events), { step: 0.01 });
  expect([result.fates, result.stderr]).toEqual([fates, expect.stringMatching(warning)]);
  expect(result.summary.downloads.verified).toBe(Object.values(fates).filter(([, time]) => time !== null).length);
});

describe("the hosts of a message", () => {
  const rolesOf = async (trace, events) => {
    const folder = scratch({ trace, events });
    const found = await movementOf({
      traffic: { trace: join(folder, "trace") },
      content: { files: join(folder, "events") },
    });
    const whose = (key) => found.vehicles.find(({ role }) => role[key].includes(0))?.id;
    return { ...found, ends: [whose("has"), whose("wants")] };
  };
  const moving = (ids, from = 0) =>
    `${from} ${from + 60} 0 99 0 99\n${[0, 60].flatMap((t) => ids.map((id, at) => `${from + t} ${id} ${t} ${20 * at}\n`)).join("")}`;
  const table = (ids) => tableOf([0, 60].flatMap((t) => ids.map((id) => [id, t, 10 * t, 0])));

  it.each([
    ["by their first rows, whatever their names", moving(["p1", "p0"]), "p0 p1", ["p1", "p0"]],
    ["by their ids, where The ONE would have too few hosts", moving([1, 2, 3]), "1 3", ["1", "3"]],
    ["by their names, on another trace", table(["bus1", "car1", "1"]), "car1 bus1", ["car1", "bus1"]],
    ["by the numbers that their names end in", table(["veh0", "veh7"]), "p7 0", ["veh7", "veh0"]],
    [
      "by their numbers in exported contacts",
      "# host 0 is the vehicle 1\n# host 1 is the vehicle 0\n0 CONN 0 1 up\n9 CONN 0 1 down",
      "0 1",
      ["1", "0"],
    ],
  ])("are found %s", async (_, trace, hosts, ends) => {
    expect((await rolesOf(trace, `5 C M1 ${hosts} 100`)).ends).toEqual(ends);
  });

  it("are refused where two nodes would fit, or no host is in the trace", async () => {
    await expect(rolesOf(table(["bus1", "car1", "car2"]), "5 C M1 1 2 100")).rejects.toThrow(
      'events:1: source: "1" is no node',
    );
    await expect(rolesOf("0 CONN 0 1 up\n9 CONN 0 1 down", "5 C M1 7 8 100")).rejects.toThrow('"7" is no node');
  });

  it("are there from the first message, and on The ONE's clock", async () => {
    expect(await rolesOf("50 CONN 0 1 up\n90 CONN 0 1 down", "5 C M1 0 1 100")).toMatchObject({ start: 5, end: 90 });
    expect(await rolesOf(moving([0, 1], 3600), "5 C M1 0 1 100")).toMatchObject({
      start: 0,
      end: 60,
      ends: ["0", "1"],
    });
  });
});

describe("a response", () => {
  // The request gets to 1 by way of 2, at 30 s. A response that was there sooner would get to 0 by way of 3, at 22 s.
  const contacts = (last) =>
    tableOf(
      [
        [0, 2, 10, 20],
        [1, 3, 12, 15],
        [0, 3, 22, 25],
        [1, 2, 30, 40],
        [0, 2, last, 70],
      ],
      "a,b,start,end",
    );
  const relayed = (keys = {}, last = 50, events = "9 C M1 0 1 2000 500\n") =>
    run("c.csv", "e.txt", { ...keys, files: { "c.csv": contacts(last), "e.txt": events, ...keys.files } });

  it.each(["epidemic", "spray-and-wait"])("is made when its request arrives, under %s", async (protocol) => {
    const { fates, rows, summary } = await relayed({ protocol });
    expect(fates).toEqual({ M1: ["1", 30], R_M1: ["0", 50] });
    const [response, request] = rows;
    expect([response.wantedAt, response.hops, summary.files[1]]).toEqual([
      request.decodedAt,
      "2",
      expect.objectContaining({ size: 500, verified: 1 }),
    ]);
  });

  it.each(["direct", "prophet", "two-hop", "cartorrent", "network-coding"])(
    "goes straight back under %s",
    async (protocol) => {
      expect((await run(input("b-contacts.txt"), input("b-events.txt"), { protocol })).fates).toEqual({
        M1: ["1", 10],
        R_M1: ["0", 10],
      });
    },
  );

  it("is not counted if its request never arrives", async () => {
    const { fates, summary } = await relayed({ protocol: "direct" });
    expect([fates, summary.downloads.wanted]).toEqual([{ M1: ["1", null] }, 1]);
  });

  it("has a ttl of its own", async () => {
    expect((await relayed({ content: { ttl: 25 } })).fates.R_M1).toEqual(["0", 50]);
    expect((await relayed({ content: { ttl: 25 } }, 57)).fates.R_M1).toEqual(["0", null]);
  });

  it("is left out, with a warning, if it would be for an infostation", async () => {
    const { fates, stderr } = await relayed({ road: { infostations: ["1"] } }, 50, "9 C M1 1 3 2000 500\n");
    expect([fates, stderr]).toEqual([{ M1: ["3", 12] }, expect.stringContaining("leaves out 1 response: R_M1")]);
  });

  it("is the same in any number of processes, and from a moved run folder", async () => {
    const [one, many] = [
      await relayed({ flags: ["--processes", "1"] }),
      await relayed({ flags: ["--processes", "per-node"] }),
    ];
    expect(resultsOf(many)).toEqual(resultsOf(one));
    const cwd = scratch();
    renameSync(one.folder, join(cwd, "moved"));
    rmSync(join(one.folder, "../e.txt"));
    await succeed(["run", "moved/scenario.yaml", "--out", "again"], { cwd });
    expect(resultsOf({ folder: join(cwd, "again") })).toEqual(resultsOf(many));
  });

  const python = findPython();
  it.runIf(have("Python", python, "a response in Python"))("becomes a program's own when it is made", async () => {
    const source = `import twohop
class Vehicle:
    def __init__(self, node): self.own = []
    def on_file(self, file):
        if file.is_own: self.own.append(file)
    def next(self, link): return self.own[-1].encode() if self.own else None
twohop.run("own", Vehicle)`;
    const keys = { protocol: { command: [python, "own.py"] }, files: { "own.py": source } };
    expect((await run(input("b-contacts.txt"), input("b-events.txt"), keys)).fates).toEqual({
      M1: ["1", 10],
      R_M1: ["0", 10],
    });
  });
});
