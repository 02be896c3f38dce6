import type { FrameRecord } from "../../src/wire/frame.js";
import type { Link } from "../api/protocol.js";
import type { ReceivedPacket } from "../packets/packet.js";
import { MessageRecord } from "../radio/control-message.js";
import type { LinkEnd } from "../radio/link-end.js";

/** A control message that has arrived. */
export class Told {
  readonly time: number;
  readonly link: LinkEnd;
  /** The link's, which is in the cache now and will not be later. */
  readonly view: Link;
  readonly message: MessageRecord;

  constructor(record: FrameRecord, link: LinkEnd) {
    this.time = record.time;
    this.link = link;
    this.view = link.view;
    this.message = MessageRecord.of(record);
  }
}

/** What a protocol is told of at the end of a step. */
export type News = ReceivedPacket<LinkEnd> | Told;
