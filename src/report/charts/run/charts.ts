import type { Chart } from "../chart.js";
import { deliveryByDistance } from "./channel.js";
import { contactMap, spreadMap, spreadOverTime } from "./map.js";
import type { Scene } from "./scene.js";
import { downloadTimes, packetFates, throughputs } from "./statistics.js";

export function statisticCharts(scene: Scene): Chart[] {
  const { channel } = scene.data.summary;
  const radio = channel?.byDistance.length ? [deliveryByDistance(channel)] : [];
  return [downloadTimes(scene), throughputs(scene), packetFates(scene.data), ...radio];
}

/** In place of the time-space diagram, which would show one axis of a town. */
export const mapCharts = (scene: Scene): Chart[] => [contactMap(scene), spreadMap(scene), spreadOverTime(scene)];
