import { count, counted } from "../../src/base/numbers.js";
import type { Extra } from "../../src/study/extra-measures.js";
import {
  differenceText,
  type Figure,
  labelText,
  MEASURE_TEXT,
  pairingTexts,
  pointText,
  predictedText,
  readingNotes,
  textOf,
} from "../../src/study/measure-text.js";
import type { Measure } from "../../src/study/measures.js";
import { isMessageMeasure } from "../../src/study/message-measures.js";
import { countsVehicles } from "../../src/study/study-kind.js";
import type { Sweep } from "../../src/study/sweep-folder.js";
import type { PointResult } from "../../src/study/sweep-results.js";
import { markNotes, type Predicted } from "../../src/theory/marks.js";
import { table } from "./table.js";

type Column = [title: string, unit: string, cell: (point: PointResult) => string];

const measured = (figure: Figure): Column => [
  textOf(figure).title,
  textOf(figure).unit,
  (point) => pointText(point, figure),
];

function pointTable(keys: readonly string[], points: readonly PointResult[], columns: readonly Column[]): string[] {
  return table("l".repeat(keys.length) + "r".repeat(columns.length), [
    [...keys.map(() => ""), ...columns.map(([title]) => title)],
    [...keys, ...columns.map(([, unit]) => unit)],
    ...points.map((point) => [
      ...Object.values(point.values).map(labelText),
      ...columns.map(([, , cell]) => cell(point)),
    ]),
  ]);
}

function sweepTable({ keys, points }: Sweep): string[] {
  const predicted = (figure: Predicted): Column[] =>
    points.some((point) => predictedText(point, figure))
      ? [["predicted", MEASURE_TEXT[figure].unit, (point) => predictedText(point, figure) ?? "-"]]
      : [];
  return pointTable(keys, points, [
    measured("downloadTimeMedian"),
    ["never", "decoded", ({ unfinished, vehicles }) => `${count(unfinished)} of ${count(vehicles)}`],
    measured("shareDecoded"),
    measured("downloadTime"),
    ...predicted("downloadTime"),
    measured("throughput"),
    ...predicted("throughput"),
  ]);
}

function comparisonTables({ keys, points }: Sweep): string[] {
  const costs: Measure[] = ["usefulThroughput", "wasted", "controlOverhead"];
  const difference = (measure: Measure, title = MEASURE_TEXT[measure].title): Column => [
    title,
    MEASURE_TEXT[measure].unit,
    (point) => differenceText(point, measure),
  ];
  const paired = (title: string, unit: string, index: number): Column => [
    title,
    unit,
    (point) => pairingTexts(point)[index],
  ];
  const others = points.filter(({ differences }) => differences);
  return [
    ...pointTable(
      keys,
      points,
      (["downloadTimeMedian", "shareDecoded", "downloadTime", ...costs] as const).map(measured),
    ),
    "",
    `Differences from ${points[0].values.protocol}, on the same traffic. Time is of the vehicles that decoded under both:`,
    ...pointTable(keys, others, [
      difference("downloadTime", "time"),
      paired("decoded", "under both", 0),
      paired("only under", "this one", 1),
      paired("only under", "the first", 2),
      ...["shareDecoded" as const, ...costs].map((measure) => difference(measure)),
    ]),
  ];
}

/** Columns that fit a terminal beside the keys. */
const EXTRAS_A_TABLE = 4;

/** In a comparison, each has its difference from the first protocol beside it, if that has the measure too. */
function extraTables({ keys, points }: Sweep, extras: readonly Extra[]): string[] {
  const columnsOf = (extra: Extra): Column[] =>
    points.some(({ differences }) => typeof differences?.[extra.name].mean === "number")
      ? [measured(extra), ["", "difference", (point) => differenceText(point, extra)]]
      : [measured(extra)];
  const width = points.some(({ differences }) => differences) ? EXTRAS_A_TABLE - 1 : EXTRAS_A_TABLE;
  return extras.flatMap((_, first) =>
    first % width > 0 ? [] : ["", ...pointTable(keys, points, extras.slice(first, first + width).flatMap(columnsOf))],
  );
}

export function sweepText(sweep: Sweep): string[] {
  const { kind, points, payloads, extras = [] } = sweep;
  const hasFiles = countsVehicles(extras);
  const { replications } = points[0];
  const intervalNote =
    replications > 1
      ? `± and [ ] are the 95% interval across ${counted(replications, "replication")}.`
      : "One replication gives no interval.";
  const tables = [
    ...extraTables(sweep, extras.filter(isMessageMeasure)),
    ...(hasFiles ? ["", ...(kind === "sweep" ? sweepTable(sweep) : comparisonTables(sweep))] : []),
    ...extraTables(
      sweep,
      extras.filter((extra) => !isMessageMeasure(extra)),
    ),
  ];
  return [
    ...tables.slice(1),
    "",
    ...(points.every(({ identical }) => identical) ? [] : [intervalNote]),
    ...(kind === "comparison" && !hasFiles
      ? [`Differences are from ${points[0].values.protocol}, on the same traffic.`]
      : []),
    ...readingNotes(points, extras),
    ...(kind === "sweep" ? markNotes(points.map(({ prediction }) => prediction)) : []),
    ...(payloads ? [] : ["There were no payloads, so nothing was verified."]),
  ];
}
