import { RunError } from "../../src/base/errors.js";
import { stepAt } from "../../src/base/time.js";
import { Form } from "../../src/coding/vector.js";
import { type FrameReader, MESSAGE, WHOLE } from "../../src/wire/frame.js";
import { Port } from "../api/layers.js";
import type { Link } from "../api/protocol.js";
import { Inbox } from "../packets/inbox.js";
import type { HeldPacket, ReceivedPacket } from "../packets/packet.js";
import { SealedPacket } from "../packets/sealed-packet.js";
import { WholePacket } from "../packets/whole-packet.js";
import { decodeHeader, MessageRecord } from "../radio/control-message.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { NodeMessage } from "../requests/messages.js";
import type { RequestService } from "../requests/request-service.js";
import type { StepWaits } from "./records/step-waits.js";
import type { NodeClock } from "./state/clock.js";
import type { HookRunner } from "./state/hook-runner.js";
import type { NodeFiles } from "./state/node-files.js";
import type { OpenLoopRules } from "./state/open-loop.js";

interface ReceivedMessage {
  readonly time: number;
  readonly link: LinkEnd;
  /** The link's view. It is read as the message arrives, while the link is in the CPU's cache. */
  readonly view: Link;
  readonly message: MessageRecord;
}

type Arrived = ReceivedPacket<LinkEnd> | WholePacket<LinkEnd> | ReceivedMessage;

export interface ArrivalsNeeds {
  readonly clock: NodeClock;
  readonly hooks: HookRunner;
  readonly rules: OpenLoopRules;
  readonly files: NodeFiles;
  readonly stepWaits: StepWaits;
  readonly requests: RequestService;
  /** Whether any file of the run is a message. */
  readonly hasMessages: boolean;
}

/** The packets and control messages that have reached a node. Its protocol is told of them at the end of their step. */
export class Arrivals {
  readonly #needs: ArrivalsNeeds;
  readonly #inbox = new Inbox<Arrived>();

  constructor(needs: ArrivalsNeeds) {
    this.#needs = needs;
  }

  /** The step of the first arrival of which the protocol has yet to be told. */
  get nextStep(): number {
    const { first } = this.#inbox;
    return first ? stepAt(first.time, this.#needs.clock.stepSeconds) : Infinity;
  }

  /** Takes a record of a frame. The frame's memory must last until the next `tellThrough`. */
  accept(link: LinkEnd, record: FrameReader): void {
    if (record.form === MESSAGE) {
      if (!link.isForeign || record.file === Port.node)
        this.#inbox.add({ time: record.time, link, view: link.view, message: MessageRecord.of(record) });
      return;
    }
    const { id, kind, receivesPackets } = link.own;
    if (link.isWired && this.#needs.requests.acceptFetched(link, record)) return;
    if (!receivesPackets && !link.isWired)
      throw new RunError(`${id} refused packet ${record.id}: no slot leads towards an ${kind}`);
    if (record.form === WHOLE) {
      this.#acceptWhole(link, record);
      return;
    }
    link.received++;
    const packet = this.#needs.files.holdings.receive(link, record, this.#needs.rules.mayHear(link));
    if (packet) this.#inbox.add(packet);
  }

  /** The packets of a file that have arrived, and of which the protocol has yet to be told. */
  untoldOf(file: number): HeldPacket[] {
    return this.#inbox.waiting.flatMap((one) =>
      "message" in one || one instanceof WholePacket || one.file !== file ? [] : [one],
    );
  }

  /** Tells the protocol of all that arrived by the end of this step, and says whether there was anything. */
  tellThrough(stepIndex: number): boolean {
    let hasAny = false;
    for (; this.nextStep <= stepIndex; hasAny = true) {
      const arrival = this.#inbox.take() as Arrived;
      if ("message" in arrival) this.#tellMessage(arrival);
      else if (arrival instanceof WholePacket) this.#tellWhole(arrival);
      else this.#tellPacket(arrival);
    }
    return hasAny;
  }

  /** Tells the protocol of the files that those packets completed, and makes the responses to them. */
  tellDecoded(): void {
    const { hooks, files, requests } = this.#needs;
    const { holdings } = files;
    if (!hooks.behaviour.onDecoded && holdings.toAnswer.size === 0 && !requests.followsDownloads) return;
    for (const file of holdings.takeDecoded()) {
      requests.onDecoded(file);
      hooks.behaviour.onDecoded?.(files.viewOf(file));
      const response = holdings.answer(file);
      if (response !== undefined) hooks.behaviour.onFile?.(files.viewOf(response));
    }
  }

  #acceptWhole(link: LinkEnd, record: FrameReader): void {
    const { files, rules } = this.#needs;
    const packet = files.holdings.receiveWhole(link, record);
    link.received += files.layoutOf(packet.file).blocks;
    if (!link.isForeign) packet.header = decodeHeader(record);
    if (rules.mayHear(link)) this.#inbox.add(packet);
  }

  #tellWhole(arrival: WholePacket<LinkEnd>): void {
    const { hooks, files } = this.#needs;
    const { link, file } = arrival;
    link.heard += files.layoutOf(file).blocks;
    files.copies.receive(arrival, link, true);
    if (!hooks.behaviour.onWhole) {
      files.copies.end(arrival, arrival.time, "removed");
      return;
    }
    const holding = files.holdings.of(file);
    const packet = new SealedPacket(arrival, files);
    if (!holding.download) arrival.innovative = holding.wholeCopies === 0 && !files.holdings.isOwn(file);
    holding.wholeCopies++;
    files.buffer?.offer(packet);
    hooks.behaviour.onWhole(packet, link.view);
  }

  #tellMessage({ message, link, view, time }: ReceivedMessage): void {
    const { hooks, stepWaits, clock } = this.#needs;
    const { port } = message;
    if (port === Port.node) {
      this.#needs.requests.onMessage(message.read() as NodeMessage, link);
      return;
    }
    if (port !== Port.builtIn) stepWaits.hear(clock.time, link, message.createdAt, time);
    hooks.layers.receiving = port;
    hooks.behaviour.onMessage?.(message.read(), view, { arrivedAt: time });
    hooks.layers.receiving = undefined;
  }

  #tellPacket(arrival: ReceivedPacket<LinkEnd>): void {
    const { hooks, files } = this.#needs;
    const packet = new SealedPacket(arrival, files);
    arrival.link.heard++;
    if (this.#needs.hasMessages) files.copies.receive(arrival, arrival.link, arrival.form === Form.block);
    files.buffer?.offer(packet);
    hooks.behaviour.onPacket?.(packet, arrival.link.view);
  }
}
