import { count, counted, decimal, percent } from "../../../base/numbers.js";
import { failuresText } from "../../../results/channel-text.js";
import { metricNumber, metricText } from "../../../results/metric-text.js";
import { markNotes, markOf } from "../../../theory/marks.js";
import type { RunData } from "../../data.js";
import { card, el, section } from "../parts/dom.js";
import { figure } from "../parts/figure.js";
import { deliveryByDistance } from "./channel.js";
import { replay } from "./replay.js";
import { Scene, type Vehicle } from "./scene.js";
import { downloadTimes, packetFates, throughputs } from "./statistics.js";
import { timeSpace } from "./time-space.js";
import { vehiclePanel } from "./vehicle-panel.js";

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
  return el(
    "dl",
    { id: "answer", class: "cards" },
    card(
      "Decoded",
      `${count(decoded)} of ${count(measured)}`,
      `${percent(decoded, measured)} of the measured vehicles${decoded > 0 ? `; ${checked}` : ""}`,
    ),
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
      return card(name, mean === null ? "none" : metricNumber(mean), metricText(metric));
    }),
  );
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
  const { channel } = data.summary;
  const radio = channel?.byDistance.length ? [deliveryByDistance(channel)] : [];
  const charts = [downloadTimes(scene), throughputs(scene), packetFates(data), ...radio].map(
    (chart) => figure(chart).element,
  );
  const sections = [
    answer(data),
    section("replay", "Replay", ...replay(scene)),
    section("trips", "Every trip", ...timeSpace(scene)),
    section("vehicle", "One vehicle", ...vehiclePanel(scene)),
    section("statistics", "All vehicles", el("div", { class: "charts" }, ...charts)),
  ];
  const follow = (): void => {
    const id = new URLSearchParams(location.hash.slice(1)).get("car");
    scene.show(scene.vehicles.find((vehicle) => vehicle.id === id) ?? typical(scene));
  };
  addEventListener("hashchange", follow);
  follow();
  return sections;
}
