// Roads from a SUMO network. Each edge is a one-way road from one junction to another, along its centre line.
import { LIMITS } from "../../base/limits.js";
import { counted } from "../../base/numbers.js";
import { shown } from "../../table/source.js";
import type { Point } from "../geometry/plane.js";
import { sumoProjection } from "../geometry/projection.js";
import { numberIn, readMapXml } from "./map-xml.js";
import { type RoadFile, TOO_LARGE } from "./road-file.js";

type Attributes = Record<string, string | undefined>;

interface Edge {
  id: string;
  from: string;
  to: string;
  /** It is empty for an edge that runs straight between its junctions. */
  shape: Point[];
  /** The highest limit of its lanes for cars, in m/s. It is 0 if there is no such lane. */
  speed: number;
  line: number;
}

function allowsCars({ allow, disallow }: Attributes): boolean {
  const namesCars = (classes: string): boolean => /(^|\s)(passenger|all)(\s|$)/.test(classes);
  return allow ? namesCars(allow) : !namesCars(disallow ?? "");
}

function addEdge(file: RoadFile, edge: Edge, junctions: ReadonlyMap<string, Point>): void {
  const [start, end] = [edge.from, edge.to].map((id) => {
    const point = junctions.get(id);
    if (!point)
      throw file.refuse(edge.line, `edge ${shown(edge.id)} ends at ${shown(id)}, and there is no such junction`);
    return { number: file.numberOf(point, `junction ${id}`), place: `${point}` };
  });
  // The two directions of a street share their points, but an edge that only crosses another does not join it.
  const street = JSON.stringify([edge.from, edge.to].sort());
  const inner = edge.shape
    .filter((point) => `${point}` !== start.place && `${point}` !== end.place)
    .map((point) => file.numberOf(point, `${street} ${point}`));
  file.addLine([start.number, ...inner, end.number], { forward: edge.speed, backward: 0 });
}

export async function readSumoNetwork(file: RoadFile): Promise<void> {
  const edges: Edge[] = [];
  const junctions = new Map<string, Point>();
  let location: Attributes = {};
  let edge: Edge | undefined;
  const pointIn = ([x, y]: (string | undefined)[], line: number): Point => {
    const point: Point = [numberIn(x), numberIn(y)];
    if (point.some(Number.isNaN)) throw file.refuse(line, `${shown(`${x},${y}`)} is not a position`);
    return point;
  };
  await readMapXml(file, {
    open(name, attributes, _, line) {
      const { id = "", from, to, shape = "", type, speed, x, y } = attributes;
      if (name === "location") location = attributes;
      else if (name === "junction" && type !== "internal") junctions.set(id, pointIn([x, y], line));
      else if (name === "edge" && (attributes.function ?? "normal") === "normal") {
        if (from === undefined || to === undefined)
          throw file.refuse(line, `edge ${shown(id)} has no from and to. Write the network again with netconvert`);
        const points = shape.split(/\s+/).flatMap((text) => (text === "" ? [] : [pointIn(text.split(","), line)]));
        edge = { id, from, to, shape: points, speed: 0, line };
        // Most streets are two edges.
        if (edges.push(edge) > 2 * LIMITS.roadSegments) throw file.refuse(undefined, TOO_LARGE);
        // netconvert gives these types to the roads that it takes from OpenStreetMap.
        if (type?.startsWith("highway.")) file.isFromOsm = true;
      } else if (name === "lane" && edge && allowsCars(attributes)) {
        if (!(numberIn(speed) >= 0))
          throw file.refuse(line, `lane ${shown(id)} has ${shown(speed ?? "")} as its speed`);
        edge.speed = Math.max(edge.speed, numberIn(speed));
      }
    },
    comment(text) {
      if (text.includes("<osm-files")) file.isFromOsm = true;
    },
    close(name) {
      if (name === "edge") edge = undefined;
    },
  });
  for (const one of edges) if (one.speed > 0) addEdge(file, one, junctions);
  file.fromDegrees = await sumoProjection(location.netOffset ?? "", location.projParameter ?? "");
  file.whyEmpty = edges.length > 0 ? `cars may use none of its ${counted(edges.length, "edge")}` : "it has no edge";
}
