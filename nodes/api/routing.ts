// Runs one node's router: it swaps summaries, makes room, sends messages whole, and keeps its peers up to date.
import { type News, RouterPeer, type Summary } from "./router-peer.js";
import { Copy, RouterStore } from "./router-store.js";
import type { Carrier, QueueOption, Router } from "./router-types.js";
import type { Behaviour, File, Link, Node, Packet } from "./types.js";

/** A control message of the kit. `starts` goes ahead of a transfer, so that its receiver can make room. */
type Control = Partial<Summary> & News & { starts?: number; tells?: unknown };

/** What goes with each copy. */
type Header = [path: readonly string[], data?: unknown];

export class Routing implements Carrier {
  readonly #node: Node<QueueOption>;
  readonly #store: RouterStore;
  readonly #peers = new Map<Link, RouterPeer>();
  #router: Router = {};
  #random: (() => number) | undefined;
  /** The node's own messages that have come into being at this moment. */
  readonly #created: File[] = [];
  /** Whether anything has changed that may matter to every peer. */
  #hasChanged = false;

  constructor(node: Node<QueueOption>) {
    this.#node = node;
    this.#store = new RouterStore(node);
  }

  get messages(): Copy[] {
    return [...this.#store.held.values()];
  }

  get size(): number {
    return this.#store.size;
  }

  readonly remove = (message: unknown): void => {
    if (!(message instanceof Copy)) throw new TypeError("remove() takes one of the node's messages");
    if (this.#forget(message)) this.#node.discard(message.packet);
  };

  readonly tell = (news: unknown, except?: Link): void => {
    for (const link of this.#peers.keys()) if (link !== except && !link.foreign) link.send({ tells: news });
  };

  readonly reconsider = (): void => {
    this.#hasChanged = true;
    this.#update();
  };

  hooksFor(router: Router): Behaviour {
    const { buffer, onlyMessages } = this.#node;
    this.#router = router;
    return {
      onFile: (file) => this.#onFile(file),
      onLinkUp: (link) => this.#onLinkUp(link),
      onMessage: (control, link) => this.#onMessage(control as Control, link),
      next: (link) => this.#next(link),
      onWhole: (packet, link) => this.#onWhole(packet, link),
      onSent: (packet, link) => this.#onEnded(packet, link, true),
      onLost: (packet, link) => this.#onEnded(packet, link, false),
      onDrop: (packet) => this.#onDrop(packet),
      onLinkDown: (link) => this.#onLinkDown(link),
      ...(buffer && !router.keepsPackets && { onPacket: (packet) => buffer.drop(packet) }),
      // The packets of other files give way to a message.
      ...(buffer && !onlyMessages && { victim: () => buffer.packets.find(({ isWhole }) => !isWhole) }),
    };
  }

  /** Sends the news, and tells the radio what there is to send: for every peer if that is needed, or else for this one. */
  #update(only?: RouterPeer): void {
    const { onlyMessages, relays } = this.#node;
    const peers = this.#hasChanged ? this.#peers.values() : only ? [only] : [];
    this.#hasChanged = false;
    for (const peer of peers) {
      const priority = relays ? peer.priority(this.#router, this.#isFree) : 0;
      if (priority === 0 && peer.owedPass !== undefined) {
        peer.news = { ...peer.news, passes: peer.owedPass };
        peer.owedPass = undefined;
      }
      if (peer.news) peer.link.send(peer.news);
      peer.news = undefined;
      peer.link.setPriority(priority > 0 || onlyMessages ? priority : undefined);
    }
  }

  readonly #isFree = (copy: Copy): boolean => !(copy.isSending && this.#router.onSent);

  #announce(change: "gained" | "lost", number: number, except?: RouterPeer): void {
    const opposite = change === "gained" ? "lost" : "gained";
    this.#hasChanged = true;
    for (const peer of this.#peers.values()) {
      if (peer === except || peer.link.foreign) continue;
      peer.news ??= {};
      const { news } = peer;
      if (news[opposite]?.includes(number)) news[opposite] = news[opposite].filter((one) => one !== number);
      news[change] ??= [];
      news[change].push(number);
    }
  }

  #keep(copy: Copy): void {
    this.#store.add(copy);
    this.#hasChanged = true;
    for (const peer of this.#peers.values()) peer.consider(copy);
  }

  /** Says whether the node had it. Peers know by themselves when a message has expired. */
  #forget(copy: Copy): boolean {
    const { number, expiresAt } = copy.file;
    if (!this.#store.delete(copy)) return false;
    this.#hasChanged = true;
    for (const peer of this.#peers.values()) peer.withdraw(copy);
    if (this.#node.time < expiresAt && !this.#store.has(number)) this.#announce("lost", number);
    return true;
  }

  #makeRoom({ size }: File, sender?: RouterPeer): boolean {
    return this.#store.makeRoom(size, this.#router, (victim) => {
      this.#forget(victim);
      sender?.yieldIfItHas(victim.file.number);
      this.#node.buffer?.drop(victim.packet);
    });
  }

  /** Whether the node is an addressee that does not pass the message on, since nobody else needs it. */
  #endsHere(file: File): boolean {
    const { id, group } = this.#node;
    return file.wanted && (file.isForAny || group === undefined || (file.for.length === 1 && file.for[0] === id));
  }

  #drawIndex(count: number): number {
    this.#random ??= this.#node.randomStream("queue");
    return count > 1 ? Math.floor(this.#random() * count) : 0;
  }

  /** Messages that come into being together are taken in random order, so that none is favoured by its place in a list. */
  #onFile(file: File): void {
    if (!file.isMessage || !file.isOwn || this.#created.push(file) > 1) return;
    this.#node.after(0, () => {
      const files = this.#created;
      while (files.length > 0) {
        const place = this.#drawIndex(files.length);
        this.#create(files[place]);
        files[place] = files[files.length - 1];
        files.pop();
      }
      this.#update();
    });
  }

  #create(file: File): void {
    const { id, buffer } = this.#node;
    const copy = new Copy(file, file.whole(), [id], undefined);
    if (!this.#makeRoom(file)) {
      buffer?.drop(copy.packet);
      return;
    }
    buffer?.keep(copy.packet);
    this.#keep(copy);
    this.#announce("gained", file.number);
    this.#router.onCreated?.(copy);
  }

  #onLinkUp(link: Link): void {
    const store = this.#store;
    const peer = new RouterPeer(link);
    this.#peers.set(link, peer);
    if (link.foreign) {
      for (const copy of store.held.values()) peer.consider(copy);
    } else {
      const summary: Summary = { holds: store.numbers };
      const { deliveredRuns } = store;
      const own = this.#router.summary?.(link);
      if (deliveredRuns.length > 0) summary.delivered = deliveredRuns;
      if (store.size < Infinity) summary.room = store.size;
      if (this.#router.accepts) summary.chooses = true;
      if (own !== undefined) summary.own = own;
      link.send(summary);
    }
    this.#update(peer);
  }

  #onMessage(control: Control, link: Link): void {
    const { held } = this.#store;
    const router = this.#router;
    const peer = this.#peers.get(link) as RouterPeer;
    const { holds, gained, lost, takes, starts, yields, passes } = control;
    if (holds) {
      peer.hear(control as Summary);
      for (const copy of held.values()) peer.consider(copy);
      router.onSummary?.(control.own, link);
      this.#hasChanged ||= router.onSummary !== undefined;
      this.#choose(holds, peer);
    }
    if (gained) {
      for (const number of gained) peer.gains(number, held.get(number));
      this.#choose(gained, peer);
    }
    if (lost) for (const number of lost) if (!peer.outgoing.has(number)) peer.loses(number, held.get(number));
    if (takes) for (const number of takes) peer.takes(number, held.get(number));
    if (yields !== undefined) peer.owedPass = yields;
    if (passes !== undefined) peer.hearPass(passes);
    if (starts !== undefined) this.#expect(this.#node.file(starts) as File, peer);
    if ("tells" in control && router.onNews) {
      router.onNews(control.tells, link);
      this.#hasChanged = true;
    }
    this.#update(peer);
  }

  #choose(numbers: readonly number[], peer: RouterPeer): void {
    const router = this.#router;
    if (!router.accepts) return;
    const takes = numbers.filter((number) => router.accepts?.(this.#node.file(number) as File, peer.link));
    if (takes.length > 0) peer.news = { ...peer.news, takes };
  }

  /** As in The ONE, room is made when a transfer starts, and so also for one that is then cut short. */
  #expect(file: File, peer: RouterPeer): void {
    const isNew = !this.#store.has(file.number);
    const hasRoom = isNew && !this.#endsHere(file) && this.#makeRoom(file, peer);
    this.#store.expect(file.number, hasRoom ? file.size : 0);
    peer.incoming.add(file.number);
    if (isNew) this.#announce("gained", file.number, peer);
  }

  #next(link: Link): { packet: Packet; header: Header } | undefined {
    const { time, relays, options } = this.#node;
    const peer = this.#peers.get(link) as RouterPeer;
    const offers = relays ? peer.bestOffers(this.#router, this.#isFree) : [];
    if (offers.length === 0) return undefined;
    const copy =
      options.queue === "random"
        ? offers[this.#drawIndex(offers.length)]
        : offers.reduce((oldest, one) => (one.order < oldest.order ? one : oldest));
    const { number, expiresAt } = copy.file;
    peer.gains(number, copy);
    // The buffer drops it in this very moment.
    if (time >= expiresAt) return this.#next(link);
    const data = this.#router.dataFor ? this.#router.dataFor(copy, link) : copy.data;
    copy.transfers++;
    peer.outgoing.set(number, copy);
    if (!link.foreign) link.send({ starts: number });
    this.#hasChanged ||= this.#router.onSent !== undefined;
    this.#update(peer);
    return { packet: copy.packet, header: data === undefined ? [copy.path] : [copy.path, data] };
  }

  #onEnded(packet: Packet, link: Link, hasArrived: boolean): void {
    if (!packet.isWhole) return;
    const { outgoing } = this.#peers.get(link) as RouterPeer;
    const { number } = this.#node.file(packet.file) as File;
    const copy = outgoing.get(number);
    if (!copy) return;
    outgoing.delete(number);
    copy.transfers--;
    if (hasArrived) this.#router.onSent?.(copy, link);
    else this.#router.onAborted?.(copy, link);
    this.#hasChanged ||= (this.#router.onSent ?? this.#router.onAborted) !== undefined;
    this.#update();
  }

  #onWhole(packet: Packet, link: Link): void {
    const node = this.#node;
    const store = this.#store;
    const peer = this.#peers.get(link) as RouterPeer;
    const file = node.file(packet.file) as File;
    const { number } = file;
    const [path, data] = (packet.header as Header | undefined) ?? [[link.peer.id]];
    const known = store.held.get(number);
    const wasAnnounced = store.has(number);
    if (peer.incoming.delete(number)) store.stopExpecting(number, true);
    const isFirstDelivery = file.isMessage && file.wanted && !store.wasDelivered(number);
    if (isFirstDelivery) store.deliver(file);
    if (known || !file.isMessage || this.#endsHere(file)) {
      node.discard(packet);
      if (known && !link.foreign) this.#router.onDuplicate?.(known, data);
    } else if (node.time < file.expiresAt) {
      this.#take(new Copy(file, packet, [...path, node.id], data), peer);
    }
    if (isFirstDelivery) this.#router.onDelivered?.(file, link);
    // The sender is not told of a message that found no room, or it would send it again and again.
    if (store.has(number) !== wasAnnounced) this.#announce(wasAnnounced ? "lost" : "gained", number, peer);
    this.#hasChanged = true;
    this.#update();
  }

  #take(copy: Copy, sender: RouterPeer): void {
    if (!this.#makeRoom(copy.file)) {
      this.#node.buffer?.drop(copy.packet);
      return;
    }
    if (sender.link.foreign) sender.gains(copy.file.number, undefined);
    this.#keep(copy);
    this.#router.onReceived?.(copy, sender.link);
  }

  #onDrop(packet: Packet): void {
    const copy = packet.isWhole ? this.#store.held.get((this.#node.file(packet.file) as File).number) : undefined;
    if (copy?.packet !== packet) return;
    this.#forget(copy);
    this.#update();
  }

  #onLinkDown(link: Link): void {
    const { incoming } = this.#peers.get(link) as RouterPeer;
    this.#peers.delete(link);
    for (const number of incoming) {
      this.#store.stopExpecting(number, false);
      if (!this.#store.has(number)) this.#announce("lost", number);
    }
    this.#router.onLinkDown?.(link);
    this.#hasChanged ||= this.#router.onLinkDown !== undefined;
    this.#update();
  }
}
