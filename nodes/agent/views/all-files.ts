// The members of a protocol's `node` that speak of all files together. They were released for runs with just one file,
// which every infostation has, and keep the meaning that they have there. No other part of a node knows of that case.

import { type Random, randomStream } from "../../../src/base/random.js";
import type { Clock } from "../../../src/base/time.js";
import { Urn } from "../../../src/content/urn.js";
import type { Settings } from "../../../src/wire/messages.js";
import type { File, Node } from "../../api/protocol.js";
import { Carousel } from "../../packets/carousel.js";
import type { HeldPacket } from "../../packets/packet.js";
import type { NodeFiles } from "../state/node-files.js";

export interface AllFiles {
  /** Tells a protocol which of the two meanings the members have. */
  readonly constants: Pick<Node, "catalogue">;
  readonly blocks: number;
  files(): readonly File[];
  rank(): number;
  encode(): HeldPacket;
  block(index: number): HeldPacket;
}

/** The one file counts whether or not the node wants it, and even once it has expired. */
function soleFile(files: NodeFiles): AllFiles {
  const file = files.viewOf(0);
  return {
    constants: { catalogue: false },
    blocks: file.blocks,
    files: () => [file],
    rank: () => file.rank,
    encode: () => files.maker.encode(0),
    block: (index) => files.maker.block(0, index),
  };
}

function catalogue(files: NodeFiles, settings: Settings, clock: Clock, nodeId: string): AllFiles {
  const { holdings, maker } = files;
  let carousel: Carousel | undefined;
  let ownOrWanted: number[] | undefined;
  let wantCount = 0;
  let cacheDraws: Random | undefined;
  /** The files of a cache come and go, which a carousel cannot follow. */
  const fromCache = (cached: ReadonlySet<number>): HeldPacket => {
    const isThere = (file: number): boolean =>
      settings.files[file].at <= clock.time && clock.time < settings.files[file].expires;
    const had = [...holdings.ownFiles.filter(isThere), ...cached];
    const weights = had.map((file) => settings.files[file].popularity);
    cacheDraws ??= randomStream(settings.seed, "carousel", nodeId);
    return weights.some((weight) => weight > 0)
      ? maker.encode(had[new Urn(weights).one(cacheDraws)])
      : maker.unsendable();
  };
  return {
    constants: { catalogue: true },
    get blocks(): number {
      return files.blocks;
    },
    files: () =>
      settings.files.flatMap(({ at, expires }, file) =>
        at <= clock.time && clock.time < expires ? [files.viewOf(file)] : [],
      ),
    rank() {
      files.assertMayReadRank();
      holdings.settle();
      return files.rankAt(Infinity);
    },
    encode() {
      if (holdings.cached) return fromCache(holdings.cached);
      carousel ??= new Carousel(settings.files, randomStream(settings.seed, "carousel", nodeId));
      if (holdings.wants.size !== wantCount) ownOrWanted = undefined;
      wantCount = holdings.wants.size;
      ownOrWanted ??= holdings.ownOrWanted.filter((file) => settings.files[file].popularity > 0);
      const had = holdings.wants.size > 0 ? ownOrWanted.filter((file) => holdings.has(file)) : ownOrWanted;
      const file = carousel.draw(had, clock.time);
      return file === undefined ? maker.unsendable() : maker.encode(file);
    },
    block(index) {
      if (settings.files.length > 1)
        throw new TypeError("there are several files, so take a block from one of node.files");
      return maker.block(0, index);
    },
  };
}

export function allFilesOf(files: NodeFiles, settings: Settings, clock: Clock, nodeId: string): AllFiles {
  return settings.catalogue ? catalogue(files, settings, clock, nodeId) : soleFile(files);
}
