// Reads the files of `map.roads`, brings them to the same metres, and joins them into one set of roads.
import type { Breathe } from "../base/breathe.js";
import { LIMITS } from "../base/limits.js";
import { MAP_FORMATS, recogniseMap } from "./formats/map-formats.js";
import { RoadFile, TOO_LARGE } from "./formats/road-file.js";
import { extentInDegrees, ownProjection } from "./geometry/own-projection.js";
import type { Frame, MapUnits } from "./geometry/place.js";
import type { Extent, Point } from "./geometry/plane.js";
import type { Projection } from "./geometry/projection.js";
import { lengthOf, type Roads, type Segment } from "./geometry/roads.js";

export interface Layers {
  roads: Roads;
  frame: Frame;
  /** The formats of the files, in words. */
  titles: string[];
  /** In longitude and latitude, where the files are in degrees. */
  degrees: Extent | null;
  isFromOsm: boolean;
  warnings: string[];
}

const FORMATS_READ = "A map is OpenStreetMap's XML or PBF, a SUMO network, WKT or GeoJSON";

/** XML files that users have beside a network, by their first element. */
const NOT_NETWORKS: Record<string, string> = {
  configuration: "it is a SUMO configuration. Name its .net.xml here, or the configuration in traffic.trace",
  sumoConfiguration: "it is a SUMO configuration. Name its .net.xml here, or the configuration in traffic.trace",
  "fcd-export": "it is a trace, which belongs in traffic.trace",
  additional: "it has SUMO's polygons or other additions. Polygons belong in map.buildings",
  edges: "it is one of netconvert's inputs. Name the .net.xml that netconvert makes of it",
  nodes: "it is one of netconvert's inputs. Name the .net.xml that netconvert makes of it",
};

async function readLayer(file: RoadFile): Promise<string> {
  const { format, root } = await recogniseMap(file.path);
  if (!format) {
    const known = root !== undefined && Object.hasOwn(NOT_NETWORKS, root) ? NOT_NETWORKS[root] : undefined;
    const found = root === undefined ? "it is not a map" : `it is XML that starts with <${root}>`;
    throw file.refuse(undefined, known ?? `${found}. ${FORMATS_READ}`);
  }
  await MAP_FORMATS[format].read(file);
  if (!file.segments.some((segment) => lengthOf(file, segment) > 0))
    throw file.refuse(undefined, `the map has no roads: ${file.whyEmpty}`);
  return MAP_FORMATS[format].title;
}

/** The points that some segment ends at. */
function* usedPoints(files: readonly Roads[]): Generator<Point> {
  for (const { points, segments } of files) {
    for (const { from, to } of segments) {
      yield points[from];
      yield points[to];
    }
  }
}

/** Layers join wherever they have a point at the very same place. */
function joined(files: readonly RoadFile[], project: Projection | undefined): Roads {
  const points: Point[] = [];
  const segments: Segment[] = [];
  const earlier = new Map<string, number>();
  for (const file of files) {
    const own = file.points.map((point) => (file.units === "degrees" && project ? project(...point) : point));
    if (!own.every((point) => point.every(Number.isFinite)))
      throw file.refuse(undefined, "it lies beyond the reach of the SUMO network's projection");
    const numbers = own.map(
      (point) => (earlier.size > 0 ? earlier.get(`${point}`) : undefined) ?? points.push(point) - 1,
    );
    if (file !== files.at(-1)) for (const number of numbers) earlier.set(`${points[number]}`, number);
    for (const { from, to, forward, backward, layer } of file.segments) {
      if (numbers[from] !== numbers[to])
        segments.push({ from: numbers[from], to: numbers[to], forward, backward, layer });
    }
    if (segments.length > LIMITS.roadSegments) throw file.refuse(undefined, TOO_LARGE);
  }
  return { points, segments };
}

function frameOf(files: readonly RoadFile[], degrees: Extent | null, ofTrace: Frame | undefined): Frame {
  const inMetres = files.find(({ units }) => units === "m");
  const inDegrees = files.find(({ units }) => units === "degrees");
  if (ofTrace?.project) {
    if (inMetres) throw inMetres.refuse(undefined, "it is in metres, but the trace is in degrees");
    return ofTrace;
  }
  if (degrees && !inMetres && !ofTrace) return { project: ownProjection(() => usedPoints(files), files[0]) };
  const fromDegrees = ofTrace?.fromDegrees ?? files.find((file) => file.fromDegrees)?.fromDegrees;
  if (inDegrees && !fromDegrees) {
    const cause = `it is in degrees, but ${inMetres?.path ?? "the trace"} is in metres`;
    throw inDegrees.refuse(undefined, `${cause}, and does not say where on the Earth it lies`);
  }
  return { fromDegrees };
}

/** Beside a trace, `ofTrace` is that trace's frame, and the roads are given in its metres. */
export async function readLayers(
  paths: readonly string[],
  context: { units?: MapUnits; breathe: Breathe },
  ofTrace?: Frame,
): Promise<Layers> {
  const files = paths.map((path, index) => new RoadFile(path, { ...context, layer: index + 1 }));
  const titles = new Set<string>();
  for (const file of files) titles.add(await readLayer(file));
  const degrees = files.every(({ units }) => units === "degrees") ? extentInDegrees(() => usedPoints(files)) : null;
  const frame = frameOf(files, degrees, ofTrace);
  return {
    roads: joined(files, frame.project ?? frame.fromDegrees),
    frame,
    titles: [...titles],
    degrees,
    isFromOsm: files.some(({ isFromOsm }) => isFromOsm),
    warnings: files.flatMap(({ warnings }) => warnings),
  };
}
