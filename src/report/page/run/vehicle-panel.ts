// The selected vehicle: its figures, its rank over time, and its decode log.

import { areaY, ruleX, ruleY } from "@observablehq/plot";
import { sumOf } from "../../../base/arithmetic.js";
import { count, decimal } from "../../../base/numbers.js";
import { metricNumber, metricsOf } from "../../../results/text/metric-text.js";
import { type Chart, DASHED, type Key } from "../../charts/chart.js";
import type { Scene, Vehicle } from "../../charts/run/scene.js";
import { button, card, el, labelled, table } from "../parts/dom.js";
import { figure } from "../parts/figure.js";
import { select, vehicleLink } from "./selection.js";

const SOURCES = ["infostations", "vehicles"] as const;
const MOST_SUGGESTED = 500;

/** The log has each link's innovative packets, which are spread evenly here over the link, up to decoding. */
function rankBySource(
  scene: Scene,
  { links = [], start, leave, decodedAt }: Vehicle,
): Record<"time" | (typeof SOURCES)[number], number>[] {
  const gains = links
    .filter((link) => link[4] > 0)
    .map((link) => ({
      direct: scene.isInfostation(link),
      from: link[1],
      until: Math.min(link[2], decodedAt ?? Infinity),
      packets: link[4],
    }));
  const times = [...new Set([start, leave, ...gains.flatMap(({ from, until }) => [from, until])])].sort(
    (a, b) => a - b,
  );
  const by = (time: number, wanted: boolean): number =>
    sumOf(gains, ({ direct, from, until, packets }) =>
      direct !== wanted || time < from ? 0 : packets * (time >= until ? 1 : (time - from) / (until - from)),
    );
  return times.map((time) => ({ time, infostations: by(time, true), vehicles: by(time, false) }));
}

function rankChart(scene: Scene): Chart {
  const rows = (): ReturnType<typeof rankBySource> => (scene.selected ? rankBySource(scene, scene.selected) : []);
  return {
    name: "rank",
    title: "Rank over time, by source",
    rows,
    draw({ series, ink }) {
      const blocks = scene.selected?.blocks ?? scene.data.summary.content.blocks;
      const colours = [series[1], series[0]];
      const decodedAt = scene.selected?.decodedAt ?? [];
      const keys = SOURCES.map(
        (source, index): Key => ({ text: `from ${source}`, colour: colours[index], sign: "patch" }),
      );
      return {
        x: { label: "Time (s)" },
        y: { label: "Rank (innovative packets)", domain: [0, blocks] },
        marks: [
          areaY(rows(), { x: "time", y1: 0, y2: "infostations", fill: colours[0] }),
          areaY(rows(), {
            x: "time",
            y1: "infostations",
            y2: (row) => row.infostations + row.vehicles,
            fill: colours[1],
          }),
          ruleY([blocks], { strokeDasharray: DASHED }),
          ruleX([decodedAt].flat(), { strokeWidth: 2 }),
        ],
        keys: [
          ...keys,
          { text: `K = ${count(blocks)}`, colour: ink, sign: DASHED },
          ...[decodedAt].flat().map(() => ({ text: "decodes", colour: ink, sign: "none" })),
        ],
        caption: "Each link's packets are drawn as if they came evenly.",
      };
    },
  };
}

function cards(scene: Scene, vehicle: Vehicle): HTMLElement[] {
  const {
    id,
    velocity,
    enter,
    leave,
    measured,
    rank,
    decodedAt,
    downloadTime,
    verified,
    fromRamp,
    fromInfostations,
    fromVehicles,
  } = vehicle;
  const { blocks = scene.data.summary.content.blocks, group } = vehicle;
  const speed = scene.data.place.kind === "contacts" ? "" : `${decimal(velocity, 1)} m/s, `;
  const ramp = fromRamp > 0 ? `${count(fromRamp)} on the ramp, ` : "";
  return [
    card(
      "Vehicle",
      id,
      `${speed}from ${decimal(enter, 1)} s to ${decimal(leave, 1)} s${measured ? "" : "; not measured"}${group === undefined ? "" : `; group ${group}`}`,
    ),
    decodedAt === null
      ? card(
          "Download time",
          blocks === 0 ? "none" : "never",
          blocks === 0 ? "it wants nothing" : `it left with rank ${count(rank)} of ${count(blocks)}`,
        )
      : card(
          "Download time",
          `${decimal(downloadTime ?? 0, 1)} s`,
          `decoded at ${decimal(decodedAt)} s; ${verified ? "verified" : "not verified"}`,
        ),
    card(
      "Packets received",
      count(fromRamp + fromInfostations + fromVehicles),
      `${ramp}${count(fromInfostations)} from infostations, ${count(fromVehicles)} from vehicles`,
    ),
    ...metricsOf(vehicle).map(([name, value]) =>
      card(name, value === null ? "none" : metricNumber(value), "a measure of the protocol's own"),
    ),
  ];
}

function decodeLog(scene: Scene, { links = [], notes = [], enter, leave, decodedAt }: Vehicle): HTMLElement {
  const { names, infostations } = scene.data;
  const peerOf = (node: number): HTMLElement | string =>
    scene.vehicles[node - infostations.length] ? vehicleLink(names[node]) : names[node];
  // The count of lost packets is the last but one, and is worth a column only if there are any.
  const shown = (cells: string[]): string[] => (scene.data.summary.packets.lost > 0 ? cells : cells.toSpliced(-2, 1));
  const remarks: [number, string][] = [[enter, "enters"], [leave, "leaves"], ...notes];
  if (decodedAt !== null)
    remarks.push([decodedAt, scene.data.summary.files ? "has all that it wants" : "decodes the file"]);
  const entries = [
    ...links.map(([peer, open, close, ...counts]) => ({
      time: close,
      cells: [peerOf(peer), open.toFixed(2), ...shown(counts.map(count))],
    })),
    ...remarks.map(([time, text]) => ({ time: Math.round(1000 * time) / 1000, cells: [text] })),
  ].sort((one, other) => one.time - other.time);
  const header = [
    "time (s)",
    "link with",
    "since (s)",
    "received",
    "innovative",
    "sent",
    "starved",
    "sent and lost",
    "rank",
  ];
  return table(
    "Decode log",
    shown(header),
    entries.map(({ time, cells }) => [time.toFixed(2), ...cells]),
    2,
  );
}

export function vehiclePanel(scene: Scene): HTMLElement[] {
  const { vehicles } = scene;
  const search = el("input", { id: "search", type: "search", list: "ids", autocomplete: "off" });
  const suggestions = el("datalist", { id: "ids" });
  const verdict = el("span", { class: "note", role: "status" });
  const matching = (): Vehicle[] =>
    vehicles.filter(({ id }) => id.toLowerCase().includes(search.value.trim().toLowerCase()));
  const exact = (): Vehicle | undefined => vehicles.find(({ id }) => id === search.value.trim());
  const suggest = (): void =>
    suggestions.replaceChildren(
      ...matching()
        .slice(0, MOST_SUGGESTED)
        .map(({ id }) => el("option", { value: id })),
    );
  search.addEventListener("focus", suggest);
  search.addEventListener("input", () => {
    const found = exact();
    if (found) select(found);
    verdict.textContent = matching().length > 0 ? "" : "No vehicle here has such an id.";
    suggest();
  });
  search.addEventListener("keydown", ({ key }) => {
    const found = exact() ?? matching()[0];
    if (key === "Enter" && found) select(found);
  });
  const step = (by: number) => (): void =>
    select(vehicles[(vehicles.indexOf(scene.selected as Vehicle) + by + vehicles.length) % vehicles.length]);

  const facts = el("dl", { id: "facts", class: "cards" });
  const log = el("div", { id: "log" });
  const rank = figure(rankChart(scene));
  scene.on("selection", () => {
    const { selected } = scene;
    if (!selected) return;
    search.placeholder = selected.id;
    facts.replaceChildren(...cards(scene, selected));
    const missing = el(
      "p",
      { class: "notice" },
      "This vehicle's log is not in the thinned report. twohop inspect shows it.",
    );
    log.replaceChildren(el("h3", {}, "Decode log"), selected.links ? decodeLog(scene, selected) : missing);
    rank.element.hidden = !selected.links || selected.blocks === 0;
    rank.redraw();
  });
  const controls = [
    labelled("Find by id", search),
    suggestions,
    button("Previous", step(-1)),
    button("Next", step(1)),
    verdict,
  ];
  return [el("div", { class: "controls" }, ...controls), facts, el("div", { class: "charts" }, rank.element, log)];
}
