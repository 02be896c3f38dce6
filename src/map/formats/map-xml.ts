// A map's XML as a stream of elements.
import { LEGACY_ENCODING } from "../../table/source.js";
import { textOf } from "../../table/text-stream.js";
import { readXml, type XmlListener } from "../../table/xml.js";
import type { MapFile } from "./map-file.js";

/** Only attributes in ASCII matter, so unless the file has a byte-order mark, it is read in a code page that cannot fail. */
export function readMapXml(file: MapFile, listener: XmlListener): Promise<void> {
  const source = {
    line: (line: number): number => line,
    refuse: file.refuse.bind(file),
    breathe: file.context.breathe,
  };
  return readXml(source, textOf(file.path, LEGACY_ENCODING, file.key), listener, file.key);
}

/** NaN unless the attribute is there and holds a finite number. */
export function numberIn(text: string | undefined): number {
  const value = text?.trim() ? Number(text) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}
