// The selected vehicle: its figures, its files or messages, its rank over time, and its decode log.
import { count, counted, decimal } from "../../../base/numbers.js";
import { isAddressee } from "../../../results/text/message-text.js";
import { metricNumber, metricsOf } from "../../../results/text/metric-text.js";
import { TERMS } from "../../../results/text/terms.js";
import { rankChart } from "../../charts/run/rank.js";
import type { Scene, Vehicle } from "../../charts/run/scene.js";
import { card, el, note } from "../parts/dom.js";
import { figure } from "../parts/figure.js";
import { searchableTable, table } from "../parts/table.js";
import { messageTable } from "./messages.js";
import { vehicleLink } from "./selection.js";
import { vehicleSearch } from "./vehicle-search.js";

function timeCard({ data, kind }: Scene, vehicle: Vehicle): HTMLElement {
  const { rank, blocks = data.summary.content.blocks, decodedAt, downloadTime, verified, downloads = [] } = vehicle;
  const title = kind === "file" ? "Download time" : "Time for all";
  if (blocks === 0) return card(title, "none", "it wants nothing");
  if (decodedAt !== null)
    return card(
      title,
      `${decimal(downloadTime ?? 0, 1)} s`,
      `decoded at ${decimal(decodedAt)} s; ${verified ? "verified" : "not verified"}`,
    );
  const done = downloads.filter((cells) => cells.at(-1) !== "not decoded").length;
  if (downloads.length > 1)
    return card("Files decoded", `${count(done)} of ${count(downloads.length)}`, "each has a row below");
  return card(title, "never", `it left with rank ${count(rank)} of ${count(blocks)}`);
}

function cards(scene: Scene, vehicle: Vehicle): HTMLElement[] {
  const {
    id,
    velocity,
    enter,
    leave,
    measured,
    group,
    fromRamp,
    fromInfostations,
    fromVehicles,
    fromCellular = 0,
  } = vehicle;
  const speed = scene.data.place.kind === "contacts" ? "" : `${decimal(velocity, 1)} m/s, `;
  const isLeftOut = !measured && scene.hasProgress(vehicle);
  const stay = `${speed}from ${decimal(enter, 1)} s to ${decimal(leave, 1)} s${isLeftOut ? "; not measured" : ""}`;
  const sources = [
    fromRamp > 0 && `${count(fromRamp)} on the ramp`,
    scene.data.infostations.length > 0 && `${count(fromInfostations)} from infostations`,
    `${count(fromVehicles)} from vehicles`,
    fromCellular > 0 && `${count(fromCellular)} by cellular`,
  ];
  const received = count(fromRamp + fromInfostations + fromVehicles + fromCellular);
  return [
    card("Vehicle", id, group === undefined ? stay : `${stay}; group ${group}`, isLeftOut ? TERMS.measured : ""),
    ...(scene.showsProgress ? [timeCard(scene, vehicle)] : []),
    ...(scene.kind === "messages" ? [] : [card("Packets received", received, sources.filter(Boolean).join(", "))]),
    ...metricsOf(vehicle).map(([name, value]) =>
      card(name, value === null ? "none" : metricNumber(value), TERMS.ownMeasure),
    ),
  ];
}

/** A row for each of its files or requests, and for each message that is from it or for it. */
function ownTables(scene: Scene, { id, group, downloads }: Vehicle): HTMLElement[] {
  const { downloadHeader, messages } = scene.data;
  const own = messages?.listed.filter((message) => message.source === id || isAddressee(message, id, group)) ?? [];
  const title = scene.kind === "requests" ? "Its requests" : "Its files";
  const draw = (rows: string[][]): HTMLElement => table(title, downloadHeader, rows, 1, [downloadHeader.length - 1]);
  return [
    ...(downloads ? [el("h3", {}, title), searchableTable(downloads, (cells) => cells.join(" "), draw)] : []),
    ...(own.length > 0 || scene.kind === "messages"
      ? [el("h3", {}, `${counted(own.length, "message")} from it or for it`)]
      : []),
    ...(own.length > 0
      ? [
          searchableTable(
            own,
            (message) => message.id,
            (some) => messageTable(scene, some),
          ),
        ]
      : []),
  ];
}

function decodeLog(scene: Scene, { links = [], notes = [], enter, leave, decodedAt }: Vehicle): HTMLElement {
  const { names, infostations } = scene.data;
  const peerOf = (node: number): HTMLElement | string =>
    scene.vehicles[node - infostations.length] ? vehicleLink(names[node]) : names[node];
  const { summary } = scene.data;
  const isShown = [
    true,
    scene.kind !== "messages",
    true,
    scene.showsProgress,
    summary.packets.lost > 0,
    scene.showsProgress,
  ];
  const shown = (cells: string[]): string[] => cells.filter((_, column) => isShown[column]);
  const remarks: [number, string][] = [[enter, "enters"], [leave, "leaves"], ...notes];
  if (decodedAt !== null && scene.showsProgress)
    remarks.push([decodedAt, summary.files ? "has all that it wants" : "decodes the file"]);
  const entries = [
    ...links.map(([peer, open, close, ...numbers]) => ({
      time: close,
      cells: [peerOf(peer), open.toFixed(2), ...shown(numbers.map(count))],
    })),
    ...remarks.map(([time, text]) => ({ time, cells: [text] })),
  ];
  // The times of links are rounded, so a remark of the same millisecond comes after them.
  entries.sort((one, other) => Math.round(1000 * one.time) - Math.round(1000 * other.time));
  const counts = ["received", "innovative", "sent", "starved", "sent and lost", "rank"];
  const header = ["time (s)", "link with", "since (s)", ...shown(counts)];
  const rows = entries.map(({ time, cells }) => [time.toFixed(2), ...cells]);
  return table("Decode log", header, rows, 2);
}

function logParts(scene: Scene, vehicle: Vehicle): HTMLElement[] {
  const heading = el("h3", {}, scene.showsProgress ? "Decode log" : "Its links");
  if (!vehicle.links)
    return [
      heading,
      el("p", { class: "notice" }, "This vehicle's log is not in the thinned report. twohop inspect shows it."),
    ];
  const terms = scene.showsProgress ? ` ${TERMS.innovative} ${TERMS.starved}` : "";
  return [heading, decodeLog(scene, vehicle), note(`Each row is a link as it closes, and counts packets.${terms}`)];
}

export function vehiclePanel(scene: Scene): HTMLElement[] {
  const facts = el("dl", { id: "facts", class: "cards" });
  const own = el("div", { id: "own" });
  const log = el("div", { id: "log" });
  const rank = figure(rankChart(scene));
  scene.on("selection", () => {
    const { selected } = scene;
    if (!selected) return;
    facts.replaceChildren(...cards(scene, selected));
    own.replaceChildren(...ownTables(scene, selected));
    log.replaceChildren(...logParts(scene, selected));
    rank.element.hidden = !selected.links || !scene.hasProgress(selected);
    if (!rank.element.hidden) rank.redraw();
  });
  return [vehicleSearch(scene), facts, own, el("div", { class: "charts" }, scene.showsProgress && rank.element, log)];
}
