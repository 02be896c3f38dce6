import type { Random } from "../../base/random.js";
import type { Extent, Point } from "../../map/geometry/plane.js";
import type { Network } from "../../map/network/network.js";
import type { Path } from "./model.js";
import { drawFrom } from "./span.js";

export const drawPoint = ({ x, y }: Extent, random: Random): Point => [drawFrom(x, random), drawFrom(y, random)];

/** The path that starts at the point with the number `start`, and follows these edges. */
export function pathAlong({ points, targets, limits }: Network, start: number, edges: readonly number[]): Path {
  return {
    points: [points[start], ...edges.map((edge) => points[targets[edge]])],
    limits: edges.map((edge) => limits[edge]),
  };
}
