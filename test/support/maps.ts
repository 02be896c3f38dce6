// Small made-up maps in each format, and the movement that a scenario generates.
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { PbfWriter } from "pbf";
import { TownMap } from "../../src/map/town-map.js";
import { Movement } from "../../src/mobility/movement.js";
import { loadScenario } from "../../src/scenario/loading/load.js";
import { readScenario } from "../../src/scenario/loading/source.js";
import { scratch } from "./twohop.js";

/** Each of `contents` is one layer. */
export function mapOf(contents, options = {}) {
  const files = Object.fromEntries([contents].flat().map((content, index) => [`layer-${index + 1}`, content]));
  const folder = scratch(files);
  return TownMap.read({ ...options, roads: Object.keys(files).map((name) => join(folder, name)) }, async () => {});
}

/** Each direction that may be driven, as "x y > x y: km/h", in whole metres. */
export function edgesOf({ points, segments }) {
  const shown = (number) => points[number].map(Math.round).join(" ");
  const edge = (from, to, limit) => (limit > 0 ? [`${shown(from)} > ${shown(to)}: ${Math.round(3.6 * limit)}`] : []);
  return segments
    .flatMap(({ from, to, forward, backward }) => [...edge(from, to, forward), ...edge(to, from, backward)])
    .sort();
}

/** `nodes` are {id: [longitude, latitude]}, `ways` are [ids, tags], and `relations` are [{way: role}, tags]. */
export function osmXml(nodes, ways, relations = []) {
  const tagged = (tags) =>
    Object.entries(tags)
      .map(([key, value]) => `<tag k="${key}" v="${value}"/>`)
      .join("");
  const member = ([id, role]) => `<member type="way" ref="${id}" role="${role}"/>`;
  const relation = ([members, tags], index) =>
    `<relation id="${index + 1}">${Object.entries(members).map(member).join("")}${tagged(tags)}</relation>`;
  const node = ([id, [lon, lat]]) => `<node id="${id}" lat="${lat}" lon="${lon}"/>`;
  const way = ([ids, tags], index) =>
    `<way id="${index + 1}">${ids.map((id) => `<nd ref="${id}"/>`).join("")}${tagged(tags)}</way>`;
  const elements = [...Object.entries(nodes).map(node), ...ways.map(way), ...relations.map(relation)];
  return `<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n${elements.join("\n")}\n</osm>\n`;
}

function message(write) {
  const writer = new PbfWriter();
  write(writer);
  return Buffer.from(writer.finish());
}

function blob(type, content) {
  const body = message((writer) => {
    writer.writeVarintField(2, content.length);
    writer.writeBytesField(3, deflateSync(content));
  });
  const header = message((writer) => {
    writer.writeStringField(1, type);
    writer.writeVarintField(3, body.length);
  });
  return Buffer.concat([Buffer.from([0, 0, 0, header.length]), header, body]);
}

/** The same as `osmXml`, with dense nodes. */
export function osmPbf(nodes, ways, features = ["OsmSchema-V0.6", "DenseNodes"], relations = []) {
  const differences = (values) => values.map((value, index) => value - (values[index - 1] ?? 0));
  const texts = [...ways, ...relations].flatMap(([, tags]) => Object.entries(tags).flat());
  const strings = ["", ...new Set([...texts, "outer", "inner"])];
  const numbersOf = (some) => some.map((text) => strings.indexOf(text));
  const coordinates = (axis) => differences(Object.values(nodes).map((point) => Math.round(1e7 * point[axis])));
  const dense = message((writer) => {
    writer.writePackedSVarint(1, differences(Object.keys(nodes).map(Number)));
    writer.writePackedSVarint(8, coordinates(1));
    writer.writePackedSVarint(9, coordinates(0));
  });
  const way = ([ids, tags], index) =>
    message((writer) => {
      writer.writeVarintField(1, index + 1);
      writer.writePackedVarint(2, numbersOf(Object.keys(tags)));
      writer.writePackedVarint(3, numbersOf(Object.values(tags)));
      writer.writePackedSVarint(8, differences(ids));
    });
  const relation = ([members, tags], index) =>
    message((writer) => {
      writer.writeVarintField(1, index + 1);
      writer.writePackedVarint(2, numbersOf(Object.keys(tags)));
      writer.writePackedVarint(3, numbersOf(Object.values(tags)));
      writer.writePackedVarint(8, numbersOf(Object.values(members)));
      writer.writePackedSVarint(9, differences(Object.keys(members).map(Number)));
      writer.writePackedVarint(10, Object.keys(members).fill(1));
    });
  const listOf = (field, items) =>
    message((writer) => {
      for (const item of items) writer.writeBytesField(field, Buffer.from(item));
    });
  const block = Buffer.concat([
    listOf(1, [listOf(1, strings)]),
    listOf(2, [listOf(2, [dense]), listOf(3, ways.map(way)), listOf(4, relations.map(relation))]),
  ]);
  return Buffer.concat([blob("OSMHeader", listOf(4, features)), blob("OSMData", block)]);
}

/** `lines` are [coordinates, properties]. */
export const geoJson = (lines, rest = {}) => ({
  type: "FeatureCollection",
  ...rest,
  features: lines.map(([coordinates, properties = {}]) => ({
    type: "Feature",
    properties,
    geometry: { type: "LineString", coordinates },
  })),
});

/** Returns each node's legs by its id, and the links as [a, b, open, close]. `files` lie beside the scenario. */
export async function generated(keys, files = {}) {
  const folder = scratch({ ...files, "s.json": keys });
  const loaded = loadScenario(readScenario(join(folder, "s.json")));
  const movement = new Movement();
  const mobility = await movement.of(loaded, {});
  const events = [...mobility.events];
  mobility.release?.();
  movement.release();
  const nodes = events.filter(({ kind }) => kind === "vehicle" || kind === "infostation");
  const ids = new Map(nodes.map(({ number, id }) => [number, id]));
  const legs = Object.fromEntries(nodes.map(({ id }) => [id, []]));
  for (const event of events) if (event.kind === "leg") legs[ids.get(event.node)].push(event);
  return {
    nodes,
    legs,
    links: events.filter(({ kind }) => kind === "contact").map(({ a, b, open, close }) => [a.id, b.id, open, close]),
    warnings: [...(loaded.warnings ?? []), ...(mobility.trace?.warnings ?? [])],
  };
}

export function positionAt(legs, time) {
  const { start, end, x0, y0, x1, y1 } = legs.find((leg) => time <= leg.end);
  const share = (time - start) / (end - start);
  return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
}

export const lengthOfLeg = ({ x0, y0, x1, y1 }) => Math.hypot(x1 - x0, y1 - y0);
export const speedOfLeg = (leg) => lengthOfLeg(leg) / (leg.end - leg.start);

/** The whole trips of a node that pauses after each, as lists of legs. */
export function tripsOf(legs) {
  const trips = [[]];
  for (const leg of legs) {
    if (lengthOfLeg(leg) > 0) trips.at(-1).push(leg);
    else trips.push([]);
  }
  return trips.slice(1, -1).filter((trip) => trip.length > 0);
}
