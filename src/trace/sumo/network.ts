// From degrees to the coordinates of a SUMO network.
import { entriesOf, pathsOf, type SumoOption, valuesIn } from "../../scenario/sumo-config.js";
import type { Projection } from "../reading/projection.js";
import type { Reading } from "../reading/reading.js";
import { textOf } from "../reading/text-stream.js";

/** A network's <location> stands before its first edge, after the comment that says how it was made. */
const MOST_LOOKED_AT = 2 ** 20;
/** Metres in a degree, east at the equator and north, under netconvert's --simple-projection. */
const SIMPLE = [111_320, 111_136];

async function headOf(path: string): Promise<string> {
  let head = "";
  // Only attributes in ASCII are wanted, and every byte is valid in this encoding.
  for await (const text of textOf(path, "latin1")) {
    head += text;
    if (head.length > MOST_LOOKED_AT || head.includes("<edge ")) break;
  }
  return head;
}

async function projectionOf(parameters: string): Promise<Projection | undefined> {
  if (parameters === "-")
    return (longitude, latitude) => [
      SIMPLE[0] * longitude * Math.cos((latitude * Math.PI) / 180),
      SIMPLE[1] * latitude,
    ];
  // These stand for no projection.
  if (["", "!", "."].includes(parameters)) return undefined;
  const { default: proj4 } = await import("proj4");
  try {
    const { forward } = proj4(parameters);
    return (longitude, latitude) => forward([longitude, latitude]) as [number, number];
  } catch {
    return undefined;
  }
}

/** Undefined if the network has no projection, or one that is not known. */
export async function networkProjection(
  reading: Reading,
  options: readonly SumoOption[],
): Promise<Projection | undefined> {
  const network = options.find(({ name }) => name === "net-file");
  if (!network || options.some(({ name }) => name === "fcd-output.utm")) return undefined;
  const head = await headOf(pathsOf(entriesOf(network.value)[0], reading.options)[0]);
  const [offset, parameters] = ["netOffset", "projParameter"].map(
    (name) => valuesIn(head, new RegExp(`<location\\b[^<>]*\\b${name}="(?<value>[^"]*)"`, "g"))[0] ?? "",
  );
  const project = await projectionOf(parameters);
  const [east = 0, north = 0] = offset.split(",").map(Number);
  if (!project) return undefined;
  return (longitude, latitude) => {
    const [x, y] = project(longitude, latitude);
    return [x + east, y + north];
  };
}
