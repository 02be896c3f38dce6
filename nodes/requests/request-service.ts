import type { FrameRecord } from "../../src/wire/frame.js";
import type { NodeReport } from "../../src/wire/messages.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { WireTransmitter } from "../radio/wire.js";
import { blocksIn, type NodeMessage, type Ranges } from "./messages.js";
import { Requester, type RequesterNeeds } from "./requester.js";
import { Responder } from "./responder.js";
import { isServed, ServedPackets } from "./served-packets.js";

export interface ServiceNeeds extends RequesterNeeds {
  wireOf(link: LinkEnd): WireTransmitter;
}

/** All that a node does about requests by itself, whatever its protocol: it makes them, answers them, and serves fetches. */
export class RequestService {
  /** At an infostation, in a run in which vehicles ask for files. */
  readonly responder: Responder | undefined;
  /** Is told of each file that the vehicle comes to want by a request. */
  onWanted: ((file: number) => void) | undefined;
  readonly #needs: ServiceNeeds;
  #requester: Requester | undefined;
  #packets: ServedPackets | undefined;

  constructor(needs: ServiceNeeds) {
    const { role, radios, kind } = needs.plan;
    this.#needs = needs;
    this.responder = role.onDemand === "answers" ? new Responder(needs, this.#served) : undefined;
    const hasWire = radios.some(({ radio }) => needs.settings.radios[radio].isWired);
    if (kind === "vehicle" && (role.onDemand || hasWire)) this.requester.start();
  }

  /** A vehicle gets one when its role or its protocol first needs it. */
  get requester(): Requester {
    this.#requester ??= new Requester(this.#needs, (file) => this.onWanted?.(file));
    return this.#requester;
  }

  get followsDownloads(): boolean {
    return this.#requester !== undefined;
  }

  get report(): Pick<NodeReport, "requests" | "cache"> {
    const requests = this.#requester?.made ?? [];
    const cache = this.responder?.report;
    return { ...(requests.length > 0 && { requests }), ...(cache && { cache }) };
  }

  onLinkUp(link: LinkEnd): void {
    (this.#requester ?? this.responder)?.onLinkUp(link);
  }

  onLinkDown(link: LinkEnd): void {
    (this.#requester ?? this.responder)?.onLinkDown(link);
  }

  onDecoded(file: number): void {
    this.#requester?.onDecoded(file);
  }

  onMessage(message: NodeMessage, link: LinkEnd): void {
    const { holdings, send, wireOf } = this.#needs;
    if ("fetch" in message) {
      if (holdings.has(message.fetch)) this.pushBlocks(link, message.fetch, message.lacks);
      else send(link, { absent: message.fetch });
    } else if ("done" in message && link.isWired) {
      wireOf(link).cancelBlocks(link, message.done);
    } else {
      (this.#requester ?? this.responder)?.onMessage(message, link);
    }
  }

  /** Takes a packet if it answers a fetch of the cache's, and says whether it did. */
  acceptFetched(link: LinkEnd, record: FrameRecord): boolean {
    const fetcher = isServed(record.id) && record.hops === 1 ? this.responder?.cache?.fetcher : undefined;
    fetcher?.accept(link, record);
    return fetcher !== undefined;
  }

  /** Sends blocks of a file that the node has over a wire. Each is made as it goes out. */
  pushBlocks(link: LinkEnd, file: number, ranges: Ranges): void {
    const blocks = blocksIn(ranges).reverse();
    const packets = this.#served;
    this.#needs
      .wireOf(link)
      .pushBlocks(link, file, (time) =>
        blocks.length > 0 ? packets.block(file, blocks.pop() as number, time) : undefined,
      );
  }

  get #served(): ServedPackets {
    const { plan, settings, layouts, sources } = this.#needs;
    this.#packets ??= new ServedPackets({ node: plan, seed: settings.seed, layouts, sources });
    return this.#packets;
  }
}
