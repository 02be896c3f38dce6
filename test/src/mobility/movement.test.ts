import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Movement } from "../../../src/mobility/movement.js";
import { loadScenario } from "../../../src/scenario/loading/load.js";
import { readScenario } from "../../../src/scenario/loading/source.js";
import { input } from "../../support/traces.js";
import { scratch } from "../../support/twohop.js";

const textOf = (name) => readFileSync(input(name), "utf8");
const logUntil = (end) => `time,x,y\n0,0,0\n${end},${end},0\n`;

it.each([
  {
    what: "BonnMotion's parameters",
    files: { "q.movements": textOf("q.movements"), "q.params": textOf("q.params") },
    trace: "q.movements",
    changed: ["q.params", textOf("q.params").replace("duration=200.0", "duration=1000.0")],
    ends: [200, 1000],
  },
  {
    what: "one file of a folder",
    files: { "logs/a.csv": logUntil(20), "logs/b.csv": logUntil(10) },
    trace: "logs",
    changed: ["logs/b.csv", logUntil(100)],
    ends: [20, 100],
  },
])("reads a trace again after a change to $what", async ({ files, trace, changed: [name, text], ends }) => {
  const folder = scratch(files);
  const movement = new Movement();
  const endOfTrace = async () => {
    const loaded = loadScenario(readScenario({ traffic: { trace: join(folder, trace) } }), []);
    const mobility = await movement.of(loaded, {});
    mobility.release?.();
    return mobility.trace.end;
  };
  const before = await endOfTrace();
  writeFileSync(join(folder, name), text);
  const after = await endOfTrace();
  movement.release();
  expect([before, after]).toEqual(ends);
});
