// The way of the selected message, on the replay.
import type { Point } from "../../charts/run/scene.js";
import type { ReportedMessage } from "../../data.js";
import { theme } from "../parts/theme.js";

/** The points at which a node's way is drawn while it carries the message. */
const POINTS_A_CARRIER = 24;

/** Where a node is on the canvas at a time, if it is anywhere. */
type Locate = (node: number, time: number) => Point | undefined;

function trailUntil({ stops }: ReportedMessage, until: number, locate: Locate): Point[] {
  return stops.flatMap(([node, from], index) => {
    if (from > until) return [];
    const to = Math.min(until, stops[index + 1]?.[1] ?? from);
    const times = Array.from(
      { length: POINTS_A_CARRIER },
      (_, step) => from + ((to - from) * step) / (POINTS_A_CARRIER - 1),
    );
    return times.map((time) => locate(node, time)).filter((point) => point !== undefined);
  });
}

function stroke(
  context: CanvasRenderingContext2D,
  points: readonly Point[],
  lineWidth: number,
  dashes: number[],
): void {
  Object.assign(context, { strokeStyle: theme().series[3], lineWidth, lineJoin: "round" });
  context.setLineDash(dashes);
  context.beginPath();
  for (const point of points) context.lineTo(...point);
  context.stroke();
  context.setLineDash([]);
}

/** The node on the message's path that has it at this time. */
export const holderAt = ({ stops }: ReportedMessage, time: number): number | undefined =>
  stops.findLast(([, from]) => from <= time)?.[0];

/** The whole way is dashed, and the part up to `time` is solid. A square marks each place where a node got the message. */
export function drawTrail(
  context: CanvasRenderingContext2D,
  message: ReportedMessage,
  time: number,
  locate: Locate,
): void {
  stroke(context, trailUntil(message, Infinity, locate), 1.5, [4, 5]);
  stroke(context, trailUntil(message, time, locate), 4, []);
  context.fillStyle = theme().series[3];
  for (const [node, from] of message.stops) {
    const point = locate(node, from);
    if (point) context.fillRect(point[0] - 4.5, point[1] - 4.5, 9, 9);
  }
}
