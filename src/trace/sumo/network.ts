// From degrees to the coordinates of a SUMO network.

import { type Projection, sumoProjection } from "../../map/geometry/projection.js";
import { entriesOf, pathsOf, type SumoOption, valuesIn } from "../../scenario/sumo-config.js";
import { textOf } from "../../table/text-stream.js";
import type { Reading } from "../reading/reading.js";

/** A network's <location> stands before its first edge, after the comment that says how it was made. */
const MOST_LOOKED_AT = 2 ** 20;

async function headOf(path: string): Promise<string> {
  let head = "";
  // Only attributes in ASCII are wanted, and every byte is valid in this encoding.
  for await (const text of textOf(path, "latin1")) {
    head += text;
    if (head.length > MOST_LOOKED_AT || head.includes("<edge ")) break;
  }
  return head;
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
  return sumoProjection(offset, parameters);
}
