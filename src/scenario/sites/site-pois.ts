// Infostations as SUMO's points of interest: <poi id x y/>, or with lon and lat.
import { SaxesParser } from "saxes";
import { LIMITS } from "../../base/limits.js";
import { withDeclarationFirst } from "../../system/text-file.js";
import type { ListFile } from "../../table/list-file.js";
import { type ListedSite, listedSiteOf } from "../keys/listed-site.js";

type Attributes = Record<string, string | undefined>;

export function readPoiSites(file: ListFile): ListedSite[] {
  const parser = new SaxesParser();
  const sites: ListedSite[] = [];
  const refuse = (cause: string): ReturnType<ListFile["refuse"]> => file.refuse(parser.line, cause);
  let poi: { attributes: Attributes; range?: string; line: number } | undefined;
  let depth = 0;
  parser.on("error", ({ message }) => {
    throw refuse(`the XML is cut short or damaged: ${message.replace(/^[\d:]+ /, "")}`);
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > LIMITS.nesting) throw refuse(`it is nested over the limit of ${LIMITS.nesting} deep`);
    if (name === "poi") poi = { attributes, line: parser.line };
    else if (poi && name === "param" && attributes.key === "range") poi.range = attributes.value;
    else if (depth === 2 && name !== "location") file.warn("An element that is no <poi> is left out", parser.line);
  });
  parser.on("closetag", ({ name }) => {
    depth--;
    if (name !== "poi" || !poi) return;
    const { id, x, y, lon, lat, lane } = poi.attributes;
    // As in SUMO, x and y come first.
    const at =
      x !== undefined && y !== undefined
        ? [x, y]
        : lon !== undefined && lat !== undefined && { longitude: lon, latitude: lat };
    if (!at)
      throw refuse(
        `a <poi> needs x and y, or lon and lat${lane === undefined ? "" : ". A place on a lane is not read"}`,
      );
    if (
      sites.push(listedSiteOf({ at, id, range: poi.range }, `${file.path}:${poi.line}`, refuse)) > LIMITS.infostations
    )
      throw file.refuse(undefined, `has more than ${LIMITS.infostations} infostations, which is the limit`);
    poi = undefined;
  });
  parser.write(withDeclarationFirst(file.text)).close();
  return sites;
}
