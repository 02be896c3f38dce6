import { counted } from "../../../base/numbers.js";
import { fileCells, groupCells } from "../../../results/text/download-text.js";
import { TERMS } from "../../../results/text/terms.js";
import { breakdownCharts } from "../../charts/run/breakdown.js";
import { mapCharts, statisticCharts } from "../../charts/run/charts.js";
import { Scene, type Vehicle } from "../../charts/run/scene.js";
import type { RunData } from "../../data.js";
import { el, note, section } from "../parts/dom.js";
import { figures } from "../parts/figure.js";
import { searchableTable, table } from "../parts/table.js";
import { answer } from "./answer.js";
import { messagePanel, messageSections } from "./messages.js";
import { replay } from "./replay.js";
import { selectedId } from "./selection.js";
import { timeSpace } from "./time-space.js";
import { unfinishedSections } from "./unfinished.js";
import { vehiclePanel } from "./vehicle-panel.js";

function breakdown({ data: { summary }, kind }: Scene): HTMLElement[] {
  if (kind === "messages") return [];
  const [groupHeader, ...groups] = groupCells(summary);
  const [fileHeader, ...files] = fileCells(summary);
  if (groups.length + files.length === 0) return [];
  const title = groups.length === 0 ? "Files" : files.length === 0 ? "Groups" : "Groups and files";
  const ofFiles = (): HTMLElement =>
    searchableTable(
      files,
      ([id]) => id,
      (some) => table("Files", fileHeader, some),
    );
  return [
    section(
      "breakdown",
      title,
      figures(breakdownCharts(summary)),
      ...(groups.length > 0
        ? [el("h3", {}, `The ${counted(groups.length, "group")}`), table("Groups", groupHeader, groups, 2)]
        : []),
      ...(files.length > 0 ? [el("h3", {}, `The ${counted(files.length, "file")}`), ofFiles()] : []),
      note(
        `These count the downloads of measured vehicles. ${[TERMS.download, TERMS.hops, TERMS.fromVehicles, TERMS.packetOverhead].join(" ")} A dash means that there was nothing to count.`,
      ),
    ),
  ];
}

/** The vehicle to show before the reader has chosen: one with the median download time. */
function typical({ vehicles }: Scene): Vehicle | undefined {
  const logged = vehicles.filter(({ links }) => links);
  const pool = logged.some(({ measured }) => measured) ? logged.filter(({ measured }) => measured) : logged;
  const time = ({ downloadTime }: Vehicle): number => downloadTime ?? Number.MAX_VALUE;
  return pool.sort((one, other) => time(one) - time(other))[Math.floor((pool.length - 1) / 2)];
}

/** Shows what the address names. If the run has no such vehicle or message, `unknown` says so. */
function follow(scene: Scene, unknown: HTMLElement): void {
  const vehicleId = selectedId("car");
  const messageId = selectedId("message");
  const vehicle = scene.vehicles.find(({ id }) => id === vehicleId);
  const message = scene.data.messages?.listed.find(({ id }) => id === messageId);
  const shown = vehicle ?? (messageId === null ? undefined : scene.selected) ?? typical(scene);
  unknown.textContent = "";
  if (vehicleId !== null && !vehicle)
    unknown.textContent = `This page has no vehicle "${vehicleId}", so it shows ${shown?.id}.`;
  if (messageId !== null && !message) unknown.textContent = `This page has no message "${messageId}".`;
  unknown.hidden = unknown.textContent === "";
  scene.show(shown);
  scene.showMessage(message);
}

export function runPage(data: RunData): HTMLElement[] {
  const scene = new Scene(data);
  if (scene.vehicles.length === 0)
    return [answer(scene), el("p", { class: "notice" }, "No vehicle finished its trip, so there is nothing to draw.")];
  const unknown = el("p", { class: "notice", id: "unknown", role: "alert" });
  const statistics = statisticCharts(scene);
  const sections = [
    answer(scene),
    ...messageSections(scene),
    section("replay", "Replay", ...replay(scene), messagePanel(scene)),
    data.place.kind === "map"
      ? section("map", "The map", figures(mapCharts(scene)))
      : section("trips", data.place.kind === "highway" ? "Every trip" : "Every contact", ...timeSpace(scene)),
    section("vehicle", "One vehicle", ...vehiclePanel(scene)),
    ...(statistics.length > 0 ? [section("statistics", "All vehicles", figures(statistics))] : []),
    ...breakdown(scene),
    ...unfinishedSections(scene),
    unknown,
  ];
  addEventListener("hashchange", () => follow(scene, unknown));
  follow(scene, unknown);
  return sections;
}
