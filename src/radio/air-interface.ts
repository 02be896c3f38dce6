import type { FileLayout } from "../coding/code.js";
import { packetSize as sizeOf } from "../coding/packet-size.js";
import { Form } from "../coding/vector.js";
import type { NodeKind } from "../mobility/mobility.js";
import type { Radio } from "../scenario/scenario.js";

export interface AirInterface extends Pick<Radio, "channel" | "loss"> {
  /** Bytes in a freshly encoded packet: header, vector and payload. A slot carries this many. */
  packetSize: number;
  /** Rp, in packets a second. */
  packetRate: number;
  /** The bytes of airtime that a packet takes, by its form. At a fixed packet rate, every packet takes one slot. */
  sizes: number[];
  /** Where the scenario gives one. */
  bitRate?: number;
}

export function airInterface(radio: Radio, file: FileLayout): AirInterface {
  const packetSize = sizeOf(file);
  const forms = Object.values(Form);
  const { channel, loss } = radio;
  return "packetRate" in radio
    ? { channel, loss, packetSize, packetRate: radio.packetRate, sizes: forms.map(() => packetSize) }
    : {
        channel,
        loss,
        packetSize,
        bitRate: radio.bitRate,
        packetRate: radio.bitRate / (8 * packetSize),
        sizes: forms.map((form) => sizeOf(file, form)),
      };
}

/** The ideal channel: slots a second in each direction of a link, whatever other links are open. */
export function slotRate({ packetRate }: AirInterface, a: NodeKind, b: NodeKind): number {
  return a === "vehicle" && b === "vehicle" ? packetRate / 2 : packetRate;
}
