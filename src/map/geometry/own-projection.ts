// The metres of a map whose files are all in degrees.
import { LIMITS } from "../../base/limits.js";
import { metres } from "../../base/numbers.js";
import { type Extent, extentOf, type Point, sidesOf } from "./plane.js";
import { eastOf, type Projection, tangentPlane } from "./projection.js";

/** The file that is named if the map is too large. */
interface Blamed {
  readonly isFromOsm: boolean;
  refuse(line: undefined, cause: string): Error;
}

/** A map that crosses the 180th meridian gets longitudes beyond it. */
export function extentInDegrees(points: () => Iterable<Point>): Extent {
  const extent = extentOf(points());
  if (sidesOf(extent)[0] < 180) return extent;
  const [[first]] = points();
  return extentOf(Array.from(points(), ([east, north]): Point => [first + eastOf(first, east), north]));
}

/** The metres start from 0 at the west and the south edge of the map. */
export function ownProjection(points: () => Iterable<Point>, file: Blamed): Projection {
  const { x, y } = extentInDegrees(points);
  const onPlane = tangentPlane((x[0] + x[1]) / 2, (y[0] + y[1]) / 2);
  const extent = extentOf(Array.from(points(), (point) => onPlane(...point)));
  // The far side of the Earth would be projected onto the near one.
  const span = x[1] - x[0] > 90 ? Infinity : Math.max(...sidesOf(extent));
  if (span > LIMITS.mapMetres) {
    const advice = file.isFromOsm ? "Use a smaller extract" : "If it is in metres, set map.units to m";
    const cause = `read as degrees, the map is over the limit of ${metres(LIMITS.mapMetres)} across`;
    throw file.refuse(undefined, `${cause}. ${advice}`);
  }
  return (longitude, latitude) => {
    const [east, north] = onPlane(longitude, latitude);
    return [east - extent.x[0], north - extent.y[0]];
  };
}
