// The vehicles that did not get what they want, with a row for each file that they lack.
import { count, counted } from "../../../base/numbers.js";
import { TERMS } from "../../../results/text/terms.js";
import type { Scene } from "../../charts/run/scene.js";
import { note, section } from "../parts/dom.js";
import { searchableTable, table } from "../parts/table.js";
import { vehicleLink } from "./selection.js";

export function unfinishedSections({ data, kind }: Scene): HTMLElement[] {
  const { listed, total } = data.unfinished;
  if (listed.length === 0) return [];
  const hasFiles = listed.some(({ files }) => files.length > 0);
  const rows = listed.flatMap(({ id, causes, files, ...whole }) =>
    [...(causes.length > 0 ? [{ ...whole, file: "all together", cause: causes.join(" ") }] : []), ...files].map(
      ({ file, rank, blocks, cause }) => [id, ...(hasFiles ? [file] : []), `${count(rank)} of ${count(blocks)}`, cause],
    ),
  );
  const title = kind === "requests" ? "Late or not answered" : "Did not finish";
  const header = ["vehicle", ...(hasFiles ? ["file"] : []), "rank", "why"];
  const draw = (some: string[][]): HTMLElement =>
    table(
      title,
      header,
      some.map(([id, ...cells]) => [vehicleLink(id), ...cells]),
      header.length,
    );
  const more = total - listed.length;
  return [
    section(
      "unfinished",
      title,
      note(TERMS.rank),
      searchableTable(rows, (cells) => cells.join(" "), draw),
      more > 0 && note(`This leaves out ${counted(more, "further vehicle")}. twohop inspect explains any of them.`),
    ),
  ];
}
