import type { FileLayout } from "../coding/code.js";
import { formOf, vectorSize } from "../coding/vector.js";
import type { NodeKind } from "../mobility/mobility.js";
import type { Radio } from "../scenario/scenario.js";
import { HEADER_SIZE } from "../wire/frame.js";

export interface AirInterface {
  /** Bytes in a freshly encoded packet: header, vector and payload. A slot carries this many. */
  packetSize: number;
  /** Rp, in packets a second. */
  packetRate: number;
}

export function airInterface(radio: Radio, file: FileLayout): AirInterface {
  const packetSize = HEADER_SIZE + vectorSize(formOf(file.code), file.blocks) + file.blockSize;
  return { packetSize, packetRate: "packetRate" in radio ? radio.packetRate : radio.bitRate / (8 * packetSize) };
}

/** The ideal channel: slots a second in each direction of a link, whatever other links are open. */
export function slotRate({ packetRate }: AirInterface, a: NodeKind, b: NodeKind): number {
  return a === "vehicle" && b === "vehicle" ? packetRate / 2 : packetRate;
}
