// npm run bench [-- PART...]: measures twohop and each installed peer in one run. docs/performance.md has the method.

import { mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { EXIT, print, warn } from "../cli/terminal/terminal.js";
import { table } from "../cli/text/table.js";
import { significant } from "../src/base/numbers.js";
import { usableCores } from "../src/system/cores.js";
import { buildingRows } from "./buildings.js";
import { catalogueRows } from "./catalogue.js";
import { denseRows, ltRows } from "./coding.js";
import { episodeRows } from "./episodes.js";
import { fieldRows, generationRows } from "./generations.js";
import { idleRows } from "./idle.js";
import { mapRows } from "./map.js";
import { cityRows, messageRows } from "./messages.js";
import { protocolRows } from "./protocols.js";
import { radioRows } from "./radio.js";
import { requestRows } from "./requests.js";
import { holds, type Row } from "./row.js";
import { traceRows } from "./traces.js";
import { movieRows, referenceRows, scaleRows } from "./whole-runs.js";

const PARTS: Record<string, (folder: string) => Row[] | Promise<Row[]>> = {
  reference: referenceRows,
  protocols: protocolRows,
  radio: radioRows,
  idle: idleRows,
  dense: denseRows,
  lt: ltRows,
  field: fieldRows,
  generations: generationRows,
  messages: messageRows,
  city: cityRows,
  catalogue: catalogueRows,
  requests: requestRows,
  scale: scaleRows,
  movie: movieRows,
  traces: traceRows,
  episodes: episodeRows,
  map: mapRows,
  buildings: buildingRows,
};

function cells(row: Row): string[] {
  const { work, detail, value, unit, target } = row;
  const bound = target && ("atLeast" in target ? `≥ ${target.atLeast}` : `≤ ${target.atMost}`);
  const verdict = holds(row) === undefined ? "" : holds(row) ? "holds" : "MISSED";
  return [work, value === undefined ? "-" : significant(value, 3), unit, bound ?? "", verdict, detail];
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!wanted.every((name) => name in PARTS)) {
  warn(`The parts are: ${Object.keys(PARTS).join(" ")}`);
  process.exit(EXIT.badInput);
}
const folder = mkdtempSync(join(tmpdir(), "twohop-bench-"));
const rows: Row[] = [];
try {
  for (const name of wanted) {
    warn(`Measuring ${name}...`);
    rows.push(...(await PARTS[name](folder)));
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
print([
  `${cpus()[0].model}, ${usableCores()} cores, Node ${process.versions.node}`,
  ...table("lrllll", rows.map(cells)),
  ...(rows.some(({ unit }) => unit === "x ns-3")
    ? ["ns-3 models the radio in far more detail than twohop does, and decodes nothing."]
    : []),
]);
if (rows.some((row) => holds(row) === false)) process.exitCode = EXIT.failed;
