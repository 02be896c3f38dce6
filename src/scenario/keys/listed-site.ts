// One infostation of a file of sites.
import * as z from "zod";
import { POSITIVE, quantity } from "../../base/quantity.js";
import type { TableSource } from "../../table/source.js";
import { name } from "../ids.js";
import { site } from "./trace-schema.js";

/** An infostation that is written with its keys. */
export const keyedSite = z.strictObject({
  at: site.describe("Where it is."),
  range: quantity("length", POSITIVE).optional().describe("Its own range. Default: radio.range."),
  id: name.optional().describe("Its name. Default: infostation-0, infostation-1 and so on."),
});

export type ListedSite = z.output<typeof keyedSite> & {
  /** Where the file has it, as a message would say: "sites.csv:3". */
  origin: string;
};

const atPair = keyedSite.extend({ at: site.options[2] });
const onGlobe = keyedSite.extend({ at: site.options[3] });

/** Applies the rules that hold for an infostation in a scenario. `refuse` names the place in the file. */
export function listedSiteOf(
  keys: { at: unknown; range?: unknown; id?: unknown },
  origin: string,
  refuse: (cause: string) => ReturnType<TableSource["refuse"]>,
): ListedSite {
  // The form is chosen here, so that a fault is that of one coordinate and not of every form.
  const form = Array.isArray(keys.at) ? atPair : typeof keys.at === "object" ? onGlobe : keyedSite;
  const { data, error } = form.safeParse(keys);
  if (data) return { ...data, origin };
  const [{ path, message }] = error.issues;
  const key = path[path.length - 1];
  throw refuse(`${typeof key === "number" ? "xy"[key] : String(key)}: ${message}`);
}
