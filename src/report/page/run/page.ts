import { count, counted, decimal, percent } from "../../../base/numbers.js";
import { failuresText } from "../../../results/text/channel-text.js";
import { fileCells, groupCells } from "../../../results/text/download-text.js";
import { hasOnlyMessages, messageFigures } from "../../../results/text/message-text.js";
import { metricCoverage, metricNumber, metricText } from "../../../results/text/metric-text.js";
import { byteFigures, hasRequests, requestFigures } from "../../../results/text/request-text.js";
import { markNotes, markOf } from "../../../theory/marks.js";
import { breakdownCharts } from "../../charts/run/breakdown.js";
import { mapCharts, statisticCharts } from "../../charts/run/charts.js";
import { Scene, type Vehicle } from "../../charts/run/scene.js";
import type { RunData } from "../../data.js";
import { card, el, section, table } from "../parts/dom.js";
import { figures } from "../parts/figure.js";
import { replay } from "./replay.js";
import { selectedId, vehicleLink } from "./selection.js";
import { timeSpace } from "./time-space.js";
import { vehiclePanel } from "./vehicle-panel.js";

/** Rows of the table of files. */
const MOST_FILES = 200;

function answer({ summary }: RunData): HTMLElement {
  const { vehicles, downloadTime, throughput, prediction, payloads, channel } = summary;
  const { measured, decoded, verified } = vehicles;
  const checked = payloads
    ? `${verified === decoded ? "all" : count(verified)} verified by SHA-256`
    : "no payloads, so none verified";
  const spread =
    downloadTime && `median; 80% took ${decimal(downloadTime.p10, 1)} to ${decimal(downloadTime.p90, 1)} s`;
  const unfinished = decoded < measured ? `, not counting ${count(measured - decoded)} that never did` : "";
  const breaks = markNotes([prediction], ["throughput"]).map((note) => `. ${note}`);
  const ofMessages = [...messageFigures(summary), ...requestFigures(summary), ...byteFigures(summary)].map(
    ({ title, value, detail }) => card(title, value, detail),
  );
  const ofFiles = [
    card(
      "Decoded",
      `${count(decoded)} of ${count(measured)}`,
      `${percent(decoded, measured)} of the measured vehicles${summary.files ? " got all that they want" : ""}${decoded > 0 ? `; ${checked}` : ""}`,
    ),
    ...(summary.downloads && (summary.files?.length ?? 0) > 1
      ? [
          card(
            "Downloads",
            `${count(summary.downloads.decoded)} of ${count(summary.downloads.wanted)}`,
            "each is one file that one vehicle wants",
          ),
        ]
      : []),
    card(
      "Download time",
      downloadTime ? `${decimal(downloadTime.p50, 1)} s` : "none",
      spread ? spread + unfinished : `no measured vehicle decoded the ${counted(summary.content.blocks, "block")}`,
    ),
    card(
      "Throughput",
      throughput.mean === null ? "none" : `${decimal(throughput.mean)} packets/s`,
      prediction
        ? `the paper predicts ${decimal(prediction.throughput)}${markOf(prediction, "throughput")} in the long run${breaks.join("")}`
        : "a vehicle, on average; the paper's formulas do not apply",
    ),
  ];
  return el(
    "dl",
    { id: "answer", class: "cards" },
    ...ofMessages,
    ...(hasOnlyMessages(summary) || hasRequests(summary) ? [] : ofFiles),
    ...(channel
      ? [
          card(
            "Channel busy",
            channel.busy === null ? "none" : percent(channel.busy, 1),
            `of attempts, ${failuresText(channel)}`,
          ),
        ]
      : []),
    ...Object.entries(summary.metrics ?? {}).map(([name, metric]) => {
      const mean = metric.mean ?? metric.infostations?.mean ?? null;
      return card(
        name,
        mean === null ? "none" : metricNumber(mean),
        `${metricText(metric)} (${metricCoverage(summary)})`,
      );
    }),
  );
}

function breakdown({ summary }: RunData): HTMLElement[] {
  const groups = groupCells(summary);
  const files = fileCells(summary, MOST_FILES);
  const tables = [
    groups.length > 1 && table("Groups", groups[0], groups.slice(1), 2),
    files.length > 1 && table("Files", files[0], files.slice(1)),
    (summary.files?.length ?? 0) > MOST_FILES &&
      el("p", { class: "note" }, `The first ${MOST_FILES} files. twohop inspect --all lists the rest.`),
  ];
  const title = groups.length === 0 ? "Files" : files.length === 0 ? "Groups" : "Groups and files";
  return tables.some(Boolean) ? [section("breakdown", title, figures(breakdownCharts(summary)), ...tables)] : [];
}

function unfinished({ unfinished: listed, summary: { vehicles } }: RunData): HTMLElement[] {
  const rows = listed.map(({ id, rank, blocks, whyNot }) => [
    vehicleLink(id),
    `${count(rank)} of ${count(blocks)}`,
    whyNot.join(" "),
  ]);
  const more = vehicles.measured - vehicles.decoded - listed.length;
  const note = more > 0 && el("p", { class: "note" }, `And ${count(more)} more. twohop inspect explains any of them.`);
  return rows.length > 0
    ? [section("unfinished", "Did not finish", table("Did not finish", ["vehicle", "rank", "why"], rows, 3), note)]
    : [];
}

/** The vehicle to show before the reader has chosen: one of middling luck. */
function typical({ vehicles }: Scene): Vehicle | undefined {
  const logged = vehicles.filter(({ links }) => links);
  const pool = logged.some(({ measured }) => measured) ? logged.filter(({ measured }) => measured) : logged;
  const time = ({ downloadTime }: Vehicle): number => downloadTime ?? Number.MAX_VALUE;
  return pool.sort((one, other) => time(one) - time(other))[Math.floor((pool.length - 1) / 2)];
}

export function runPage(data: RunData): HTMLElement[] {
  const scene = new Scene(data);
  if (scene.vehicles.length === 0)
    return [answer(data), el("p", { class: "notice" }, "No vehicle finished its trip, so there is nothing to draw.")];
  const sections = [
    answer(data),
    section("replay", "Replay", ...replay(scene)),
    data.place.kind === "map"
      ? section("map", "The map", figures(mapCharts(scene)))
      : section("trips", "Every trip", ...timeSpace(scene)),
    section("vehicle", "One vehicle", ...vehiclePanel(scene)),
    section("statistics", "All vehicles", figures(statisticCharts(scene))),
    ...breakdown(data),
    ...unfinished(data),
  ];
  const follow = (): void => {
    const id = selectedId();
    scene.show(scene.vehicles.find((vehicle) => vehicle.id === id) ?? typical(scene));
  };
  addEventListener("hashchange", follow);
  follow();
  return sections;
}
