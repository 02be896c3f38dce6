// OpenStreetMap's PBF: a series of blobs, each with a header, which hold messages in protocol buffers.
import { type FileHandle, open } from "node:fs/promises";
import { inflateSync } from "node:zlib";
import { PbfReader } from "pbf";
import { causeOf, isExpected } from "../../base/errors.js";
import type { Point } from "../geometry/plane.js";
import type { MapFile } from "./map-file.js";
import type { OsmEncoding, OsmListener } from "./osm.js";

/** The format's own limits. */
const MOST_BYTES = { header: 2 ** 16, blob: 2 ** 25 };
const KNOWN_FEATURES = ["OsmSchema-V0.6", "DenseNodes"];
const CONVERT = "Convert it with: osmium cat FILE -o NEW.osm.pbf";

// The numbers of the messages' fields.
const BLOB_HEADER = { type: 1, size: 3 };
const BLOB = { raw: 1, rawSize: 2, zlib: 3 };
const HEADER_BLOCK = { requiredFeature: 4 };
const BLOCK = { strings: 1, group: 2, granularity: 17, latitudeOffset: 19, longitudeOffset: 20 };
const GROUP = { node: 1, denseNodes: 2, way: 3, relation: 4 };
const NODE = { id: 1, latitude: 8, longitude: 9 };
const WAY = { id: 1, keys: 2, values: 3, nodes: 8, latitudes: 9, longitudes: 10 };
const RELATION = { id: 1, keys: 2, values: 3, roles: 8, members: 9, types: 10 };
/** The type of a member that is a way. */
const MEMBER_WAY = 1;

interface Block {
  strings: string[];
  /** From the block's whole numbers to degrees. */
  pointOf(longitude: number, latitude: number): Point;
}

/** Calls `take` for each field of a message. A field that it does not read is skipped. */
function eachField(message: Uint8Array, take: (field: number, reader: PbfReader) => void): void {
  new PbfReader(message).readFields((field, _, reader) => take(field, reader), undefined);
}

/** The format writes ids and coordinates as differences from the one before. This adds them up, in place. */
function addUp(values: number[]): void {
  for (let index = 1; index < values.length; index++) values[index] += values[index - 1];
}

/** A single node has the same fields as a list of dense ones, and can be read as a list of one. */
function readNodes(message: Uint8Array, block: Block, take: NonNullable<OsmListener["node"]>): void {
  const ids: number[] = [];
  const latitudes: number[] = [];
  const longitudes: number[] = [];
  eachField(message, (field, reader) => {
    if (field === NODE.id) reader.readPackedSVarint(ids);
    else if (field === NODE.latitude) reader.readPackedSVarint(latitudes);
    else if (field === NODE.longitude) reader.readPackedSVarint(longitudes);
  });
  [ids, latitudes, longitudes].forEach(addUp);
  for (const [index, id] of ids.entries()) take(id, ...block.pointOf(longitudes[index], latitudes[index]));
}

function tagsOf(keys: readonly number[], values: readonly number[], { strings }: Block): Map<string, string> {
  return new Map(keys.map((key, index) => [strings[key], strings[values[index]]]));
}

function readRelation(message: Uint8Array, block: Block, take: NonNullable<OsmListener["relation"]>): void {
  let id = 0;
  const keys: number[] = [];
  const values: number[] = [];
  const roles: number[] = [];
  const members: number[] = [];
  const types: number[] = [];
  eachField(message, (field, reader) => {
    if (field === RELATION.id) id = reader.readVarint(true);
    else if (field === RELATION.keys) reader.readPackedVarint(keys);
    else if (field === RELATION.values) reader.readPackedVarint(values);
    else if (field === RELATION.roles) reader.readPackedVarint(roles);
    else if (field === RELATION.members) reader.readPackedSVarint(members);
    else if (field === RELATION.types) reader.readPackedVarint(types);
  });
  addUp(members);
  const ways = members.flatMap((way, index) =>
    types[index] === MEMBER_WAY ? [{ id: way, role: block.strings[roles[index]] }] : [],
  );
  take({ id, ways, tags: tagsOf(keys, values, block) });
}

function readWay(message: Uint8Array, block: Block, take: NonNullable<OsmListener["way"]>): void {
  let id = 0;
  const keys: number[] = [];
  const values: number[] = [];
  const nodes: number[] = [];
  const latitudes: number[] = [];
  const longitudes: number[] = [];
  eachField(message, (field, reader) => {
    if (field === WAY.id) id = reader.readVarint(true);
    else if (field === WAY.keys) reader.readPackedVarint(keys);
    else if (field === WAY.values) reader.readPackedVarint(values);
    else if (field === WAY.nodes) reader.readPackedSVarint(nodes);
    else if (field === WAY.latitudes) reader.readPackedSVarint(latitudes);
    else if (field === WAY.longitudes) reader.readPackedSVarint(longitudes);
  });
  [nodes, latitudes, longitudes].forEach(addUp);
  const tags = tagsOf(keys, values, block);
  // osmium gives a node that it did not find a latitude that is off the globe.
  const points = latitudes
    .map((latitude, index) => block.pointOf(longitudes[index], latitude))
    .map((point) => (Math.abs(point[1]) <= 90 ? point : undefined));
  take({ id, nodes, tags, points });
}

function readBlock(message: Uint8Array, { node, way, relation }: OsmListener): void {
  const strings: string[] = [];
  const groups: Uint8Array[] = [];
  // These three are in billionths of a degree.
  let granularity = 100;
  let latitudeOffset = 0;
  let longitudeOffset = 0;
  eachField(message, (field, reader) => {
    if (field === BLOCK.strings && (way || relation))
      eachField(reader.readBytes(), (_, table) => strings.push(table.readString()));
    else if (field === BLOCK.group) groups.push(reader.readBytes());
    else if (field === BLOCK.granularity) granularity = reader.readVarint();
    else if (field === BLOCK.latitudeOffset) latitudeOffset = reader.readVarint(true);
    else if (field === BLOCK.longitudeOffset) longitudeOffset = reader.readVarint(true);
  });
  const block: Block = {
    strings,
    // Dividing last gives the very number that the same coordinate has in XML.
    pointOf: (longitude, latitude) => [
      (longitudeOffset + granularity * longitude) / 1e9,
      (latitudeOffset + granularity * latitude) / 1e9,
    ],
  };
  for (const group of groups) {
    eachField(group, (field, reader) => {
      if (node && (field === GROUP.node || field === GROUP.denseNodes)) readNodes(reader.readBytes(), block, node);
      else if (way && field === GROUP.way) readWay(reader.readBytes(), block, way);
      else if (relation && field === GROUP.relation) readRelation(reader.readBytes(), block, relation);
    });
  }
}

function unpacked(blob: Uint8Array, file: MapFile): Uint8Array {
  let content: Uint8Array = new Uint8Array(0);
  eachField(blob, (field, reader) => {
    if (field === BLOB.raw) content = reader.readBytes();
    else if (field === BLOB.zlib) content = inflateSync(reader.readBytes(), { maxOutputLength: MOST_BYTES.blob });
    else if (field !== BLOB.rawSize) throw file.refuse(undefined, `it is not compressed with zlib. ${CONVERT}`);
  });
  return content;
}

function checkFeatures(header: Uint8Array, file: MapFile): void {
  eachField(header, (field, reader) => {
    const feature = field === HEADER_BLOCK.requiredFeature ? reader.readString() : undefined;
    if (feature === "HistoricalInformation")
      throw file.refuse(undefined, "it holds the map's whole history. Choose one moment with: osmium time-filter");
    if (feature !== undefined && !KNOWN_FEATURES.includes(feature))
      throw file.refuse(undefined, `it needs the feature ${feature}, which twohop does not read. ${CONVERT}`);
  });
}

async function bytesAt(handle: FileHandle, position: number, length: number, most: number): Promise<Buffer> {
  if (length > most) throw new Error("a block is larger than the format allows");
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
  if (bytesRead < length) throw new Error("it ends in the middle of a block");
  return buffer;
}

export const readOsmPbf: OsmEncoding = async (file, listener) => {
  const handle = await open(file.path);
  let position = 0;
  try {
    const { size: fileSize } = await handle.stat();
    while (position < fileSize) {
      const headerSize = (await bytesAt(handle, position, 4, 4)).readUInt32BE();
      let type = "";
      let blobSize = 0;
      eachField(await bytesAt(handle, position + 4, headerSize, MOST_BYTES.header), (field, reader) => {
        if (field === BLOB_HEADER.type) type = reader.readString();
        else if (field === BLOB_HEADER.size) blobSize = reader.readVarint();
      });
      // A download that stopped early may have left zeros in the rest of the file.
      if (type === "") throw new Error("a block has no type");
      const blob = await bytesAt(handle, position + 4 + headerSize, blobSize, MOST_BYTES.blob);
      if (type === "OSMHeader") checkFeatures(unpacked(blob, file), file);
      else if (type === "OSMData") readBlock(unpacked(blob, file), listener);
      position += 4 + headerSize + blobSize;
      await file.context.breathe();
    }
  } catch (error) {
    if (isExpected(error)) throw error;
    throw file.refuse(
      undefined,
      `the PBF is cut short or damaged, in the block at byte ${position}: ${causeOf(error)}`,
    );
  } finally {
    await handle.close();
  }
};
