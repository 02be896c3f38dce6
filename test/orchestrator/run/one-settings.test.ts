// The ONE's settings files from the command line: runs, reports, sweeps and conversion.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readRun } from "../../../index.js";
import { SETTINGS } from "../../support/one-settings.js";
import { emulate, filesUnder, json, ROOT, resultsOf, scratch, succeed, twohop } from "../../support/twohop.js";

const TYPES = ["MessageStats", "DeliveredMessages", "CreatedMessages", "ContactTimes", "ConnectivityONE"];
const ALL_REPORTS = `Report.nrofReports = 5\n${TYPES.map((type, index) => `Report.report${index + 1} = ${type}Report\n`).join("")}`;
const reportOf = (run, type) => resultsOf(run)[join("reports", `small_${type}Report.txt`)].split("\n").slice(0, -1);
const runWith = (text, files) => emulate("s.txt", [], { "s.txt": `${SETTINGS}${ALL_REPORTS}${text}`, ...files });

// A transfer starts with the step after its link has opened. M1 takes 0.962 s, and so a whole second.
it("writes The ONE's reports of a run that is worked by hand", async () => {
  const events = `5 C M1 p0 c2 950\n6 C M2 p0 c3 2950\n10.05 CONN 0 1 up\n12.55 CONN 0 1 down
    20.05 CONN 2 1 up\n25.35 CONN 2 1 down\n80 C M3 c3 p0 950\n90.05 CONN 0 2 up\n200 CONN 0 3 up\n`;
  const settings = `Scenario.simulateConnections = false\nEvents1.filePath = e.txt\nGroup.sendQueue = 2\nGroup.msgTtl = 1`;
  const run = await runWith(settings, { "e.txt": events });
  expect(reportOf(run, "MessageStats")).toEqual([
    "Message stats for scenario small",
    "sim_time: 100.0000",
    "created: 3",
    "started: 3",
    "relayed: 2",
    "aborted: 1",
    "dropped: 3",
    "removed: 0",
    "delivered: 1",
    "delivery_prob: 0.3333",
    "response_prob: 0.0000",
    "overhead_ratio: 1.0000",
    "latency_avg: 16.1000",
    "latency_med: 16.1000",
    "hopcount_avg: 2.0000",
    "hopcount_med: 2",
    "buffertime_avg: 57.9667",
    "buffertime_med: 60.0000",
    "rtt_avg: NaN",
    "rtt_med: NaN",
  ]);
  expect(reportOf(run, "DeliveredMessages").slice(1)).toEqual(["21.1000 M1 950 2 16.1000 p0 c2 0 N p0->p1->c2"]);
  expect(reportOf(run, "CreatedMessages")[3]).toBe("80.0000 M3 950 c3 p0 1 N ");
  expect(reportOf(run, "ContactTimes")).toEqual(["0.0 0", "1.0 0", "2.0 1", "3.0 0", "4.0 0", "5.0 1", "6.0 0"]);
  expect(reportOf(run, "ConnectivityONE")).toEqual([
    "10.05 CONN 0 1 up",
    "12.55 CONN 0 1 down",
    "20.05 CONN 1 2 up",
    "25.35 CONN 1 2 down",
    "90.05 CONN 0 2 up",
  ]);
});

// Host 1 comes at 10 m/s from 200 m away, and stops at 20 m when its rows end. The third node starts late.
it("moves hosts as an external file says, from its least time on, and keeps them there to the end", async () => {
  const rows = "50 68 0 200 0 0\n50 z 0 0\n50 y 200 0\n59 z 0 0\n59 y 110 0\n59 x 0 0\n68 z 0 0\n68 y 20 0\n68 x 0 0\n";
  const run = await runWith("Group.movementModel = ExternalMovement\nExternalMovement.file = m.txt", { "m.txt": rows });
  expect(run.contacts()).toMatchObject([{ a: "p0", b: "p1", open: 17, close: 100 }]);
  expect(run.vehicles().map(({ id, enter, leave }) => `${id} ${enter} ${leave}`)).toEqual([
    "c2 0 100",
    "c3 0 100",
    "p0 0 100",
    "p1 0 100",
  ]);
  await succeed(["report", run.folder]);
});

it.each(["field", "town", "sinks", "city"])(
  "gives the same bytes for the settings of %s and their conversion",
  async (name) => {
    const settings = join(ROOT, "scenarios/one", `${name}.txt`);
    const { cwd } = await succeed(["convert", settings]);
    const on = async (source, out) => {
      await succeed(["run", source, "--set", "duration=700", "--no-payload", "--out", out], { cwd });
      return readRun(join(cwd, out));
    };
    const [one, other] = await Promise.all([on(settings, "a"), on(`${name}.yaml`, "b")]);
    expect(resultsOf(one)).toEqual(resultsOf(other));
    expect([one.summary.messages.created > 3, readdirSync(join(one.folder, "reports"))]).toEqual([
      true,
      [`${name}_MessageStatsReport.txt`],
    ]);
  },
);

it("sweeps the lists of several files, and keeps each replication's reports", async () => {
  const lists = "Scenario.name = %%Group.router%%\nGroup.router = [EpidemicRouter; DirectDeliveryRouter]";
  const cwd = scratch({ "default_settings.txt": SETTINGS, "a.txt": lists, "b.txt": "MovementModel.rngSeed = [3; 4]" });
  const [sweep] = await Promise.all([
    json(["sweep", "a.txt", "b.txt", "--out", "sweep", "--report"], { cwd }),
    succeed(["run", "a.txt", "b.txt", "--run", "2", "--out", "run"], { cwd }),
  ]);
  expect(sweep.points.map(({ values, replications }) => [values["Group.router"], replications])).toEqual([
    ["EpidemicRouter", 2],
    ["DirectDeliveryRouter", 2],
  ]);
  const name = "DirectDeliveryRouter_MessageStatsReport.txt";
  expect(filesUnder(join(cwd, "sweep/reports"))).toHaveLength(4);
  expect(readFileSync(join(cwd, "sweep/reports/2-2", name), "utf8")).toBe(
    readFileSync(join(cwd, "run/reports", name), "utf8"),
  );
});

it("converts no scenario, overwrites no file, and writes no report outside the run's folder", async () => {
  const cwd = scratch({ "s.txt": SETTINGS, "s.yaml": "duration: 5" });
  const commands = [
    ["convert", "s.yaml"],
    ["convert", "s.txt"],
    ["run", "s.txt", "--set", "reports.name=../x"],
  ];
  const results = await Promise.all(commands.map((words) => twohop(words, { cwd })));
  expect(results.map(({ code, stderr }) => [code, stderr])).toEqual(
    ["has no settings of The ONE", "already exists", "with no folder"].map((cause) => [
      2,
      expect.stringContaining(cause),
    ]),
  );
});
