// Results by group and by file, as the cells of tables for the terminal and for reports.

import { bytes, count, percent } from "../../base/numbers.js";
import type { DownloadRow, VehicleRow } from "../rows.js";
import type { Downloads, Summary } from "../summary.js";

const fixed = (value: number | null | undefined, digits: number): string => value?.toFixed(digits) ?? "-";

const COLUMNS: [title: string, cell: (downloads: Downloads) => string][] = [
  ["wanted", ({ wanted }) => count(wanted)],
  ["decoded", ({ wanted, decoded }) => (wanted > 0 ? percent(decoded, wanted) : "-")],
  ["mean time, s", ({ time }) => fixed(time?.mean, 1)],
  ["hops", ({ hops }) => fixed(hops, 2)],
  ["from vehicles", ({ fromVehicles }) => (fromVehicles === null ? "-" : percent(fromVehicles, 1))],
  ["overhead", ({ overhead }) => fixed(overhead, 2)],
  ["dropped", ({ dropped }) => count(dropped)],
  ["expired", ({ expired }) => count(expired)],
];

/** The header comes first. Drops and expiries have a column only where there are some. */
function cellsOf(head: string[], rows: [string[], Downloads][], { downloads }: Summary): string[][] {
  const columns = COLUMNS.filter(([title]) => (title !== "dropped" && title !== "expired") || downloads?.[title]);
  return [
    [...head, ...columns.map(([title]) => title)],
    ...rows.map(([lead, totals]) => [...lead, ...columns.map(([, cell]) => cell(totals))]),
  ];
}

/** The table of groups. It is empty unless there are several. */
export function groupCells(summary: Summary): string[][] {
  const groups = Object.entries(summary.groups ?? {});
  const rows = groups.flatMap(([name, group]): [string[], Downloads][] =>
    group.vehicles > 0 ? [[[name, group.protocol, count(group.vehicles), count(group.sent)], group]] : [],
  );
  return groups.length > 1 ? cellsOf(["group", "protocol", "vehicles", "sent"], rows, summary) : [];
}

/** The table of the first `most` files. It is empty unless there are several files. */
export function fileCells(summary: Summary, most = Infinity): string[][] {
  const { files = [] } = summary;
  const rows = files.slice(0, most).map((file): [string[], Downloads] => [[file.id, bytes(file.size)], file]);
  return files.length > 1 ? cellsOf(["file", "size"], rows, summary) : [];
}

export function outcome({ decodedAt, verified, blocks }: VehicleRow | DownloadRow): string {
  if (blocks === 0) return "wants nothing";
  return decodedAt === null ? "not decoded" : verified ? "verified" : "not verified";
}

const shareCell = (share: number | null = null): string => (share === null ? "-" : percent(share, 1));

/** Downloads, each named by its file, its vehicle or both. The header comes first. */
export function downloadCells(rows: readonly DownloadRow[], ...by: ("file" | "vehicle")[]): string[][] {
  const hasCellular = rows.some(({ fromCellular }) => fromCellular);
  const hasDeadlines = rows.some(({ deadline }) => typeof deadline === "number");
  const cellsOf = (row: DownloadRow): string[] => [
    ...by.map((key) => row[key]),
    row.wantedAt.toFixed(1),
    count(row.received),
    `${count(row.rank)} of ${count(row.blocks)}`,
    shareCell(row.fromVehicles),
    ...(hasCellular ? [shareCell(row.fromCellular)] : []),
    row.downloadTime?.toFixed(1) ?? "-",
    ...(hasDeadlines ? [row.deadline?.toFixed(1) ?? "-"] : []),
    String(row.hops ?? "-"),
    [outcome(row), row.inTime === false && row.decodedAt !== null && "late", row.repeated && "repeated"]
      .filter(Boolean)
      .join(", "),
  ];
  const numbers = [
    ...["wanted at, s", "packets", "rank", "from vehicles"],
    ...(hasCellular ? ["by cellular"] : []),
    "time, s",
    ...(hasDeadlines ? ["deadline, s"] : []),
    "hops",
  ];
  return [[...by, ...numbers, ""], ...rows.map(cellsOf)];
}
