// OpenStreetMap's XML, as its own site, Overpass, JOSM and osmium write it.
import { shown } from "../../table/source.js";
import type { Point } from "../geometry/plane.js";
import { numberIn, readMapXml } from "./map-xml.js";
import type { OsmEncoding, OsmRelation } from "./osm.js";

type Attributes = Record<string, string | undefined>;

/** An editor's file still holds what its user has deleted. */
const isDeleted = ({ action, visible }: Attributes): boolean => action === "delete" || visible === "false";

export const readOsmXml: OsmEncoding = (file, { node, way, relation }) => {
  let open: { id: number; nodes: number[]; tags: Map<string, string>; points: (Point | undefined)[] } | undefined;
  let openRelation: (OsmRelation & { tags: Map<string, string> }) | undefined;
  let member: OsmRelation["ways"][number] | undefined;
  let remark: string | undefined;
  const idIn = (text: string | undefined, what: string, line: number): number => {
    const id = numberIn(text);
    if (!Number.isSafeInteger(id))
      throw file.refuse(line, `${what} must be a whole number, but is ${shown(text ?? "")}`);
    return id;
  };
  return readMapXml(file, {
    open(name, attributes, depth, line) {
      const { id, ref, lon, lat, k, v, type, role = "" } = attributes;
      if (open && name === "nd") {
        open.nodes.push(idIn(ref, "the ref of an <nd>", line));
        open.points.push(lon === undefined ? undefined : [numberIn(lon), numberIn(lat)]);
      } else if (open && name === "tag") open.tags.set(k ?? "", v ?? "");
      else if (openRelation && name === "tag") openRelation.tags.set(k ?? "", v ?? "");
      else if (openRelation && name === "member") {
        member = type === "way" ? { id: idIn(ref, "the ref of a <member>", line), role } : undefined;
        if (member) openRelation.ways.push(member);
      } else if (openRelation && member && name === "nd") {
        // Overpass gives a member's positions here, if it is asked for them.
        member.points ??= [];
        member.points.push([numberIn(lon), numberIn(lat)]);
      } else if (depth !== 2 || isDeleted(attributes)) return;
      else if (name === "remark") remark = "";
      else if (name === "node") node?.(idIn(id, "the id of a <node>", line), numberIn(lon), numberIn(lat), line);
      else if (name === "way" && way)
        open = { id: idIn(id, "the id of a <way>", line), nodes: [], tags: new Map(), points: [] };
      else if (name === "relation" && relation)
        openRelation = { id: idIn(id, "the id of a <relation>", line), ways: [], tags: new Map() };
    },
    text(text) {
      if (remark !== undefined) remark += text;
    },
    close(name, line) {
      // Overpass ends a download that it could not finish with a remark, in a file that is otherwise sound.
      if (remark?.includes("error"))
        throw file.refuse(line, `the download is incomplete: ${shown(remark.trim(), 200)}`);
      remark = undefined;
      if (name !== "way" && name !== "relation") return;
      if (open) way?.(open);
      if (openRelation) relation?.(openRelation);
      open = undefined;
      openRelation = undefined;
    },
  });
};
