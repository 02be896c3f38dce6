"""Runs one node's router: it swaps summaries, makes room, sends messages whole, and keeps its peers up to date."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from twohop.carried import Message, Peer, Store, runs_of

if TYPE_CHECKING:
    from twohop.packets import File
    from twohop.protocol import Link, Node
    from twohop.router import Router

__all__ = ["Carrier", "Message", "Routing"]


class Carrier:
    """The messages that a node carries, and what a router can do outside its decisions."""

    def __init__(self, routing: Routing) -> None:
        self._routing = routing
        self.size = routing.store.size

    @property
    def messages(self) -> list[Message]:
        """The one that came first comes first."""
        return list(self._routing.store.held.values())

    def remove(self, message: Message) -> None:
        """Removes a message that is of no more use. It is not counted as dropped."""
        if self._routing.forget(message):
            self._routing.node.discard(message.packet)

    def tell(self, news: Any, except_link: Link | None = None) -> None:
        """Sends plain data to `on_news` of every peer, except the one on that link."""
        for link in self._routing.peers:
            if link is not except_link and not link.foreign:
                link.send({"tells": news})

    def reconsider(self) -> None:
        """Call from a timer that has changed what `forwards` would say."""
        self._routing.update()


class Routing:
    """The hooks of a protocol. `overridden` names the decisions that the router has of its own."""

    def __init__(self, node: Node, router: type[Router], overridden: frozenset[str]) -> None:
        self.node = node
        self.store = Store(node)
        self.peers: dict[Link, Peer] = {}
        self._overridden = overridden
        self._random = node.random_stream("queue")
        self._created: list[File] = []
        self._router = router(node, Carrier(self))

    def update(self) -> None:
        """Sends the news, and tells the radio what there is to send."""
        for link, peer in self.peers.items():
            priority = 2 if any(self._for_peer(peer)) else 1 if any(self._to_relay(peer)) else 0
            if priority == 0 and peer.owed_pass is not None:
                peer.news["passes"] = peer.owed_pass
                peer.owed_pass = None
            if peer.news:
                link.send(peer.news)
                peer.news = {}
            link.set_priority(priority if priority > 0 or self.node.only_messages else None)

    def forget(self, message: Message) -> bool:
        """Says whether the node had it. Peers know by themselves when a message has expired."""
        file = message.file
        if not self.store.delete(message):
            return False
        if self.node.time < file.expires_at and not self.store.has(file.number):
            self._announce("lost", file.number)
        return True

    def on_file(self, file: File) -> None:
        if file.is_message and file.is_own:
            self._created.append(file)
            if len(self._created) == 1:
                self.node.after(0, self._create_all)

    def on_link_up(self, link: Link) -> None:
        if link.wired:
            return
        self.peers[link] = Peer(link, is_ready=link.foreign)
        if not link.foreign:
            optional = {
                "delivered": runs_of(self.store.delivered) or None,
                "room": self.store.size if self.store.size < float("inf") else None,
                "chooses": "accepts" in self._overridden or None,
                "own": self._router.summary(link),
            }
            holds = [*self.store.held, *self.store.expected]
            link.send({"holds": holds, **{key: value for key, value in optional.items() if value is not None}})
        self.update()

    def on_message(self, control: dict[str, Any], link: Link) -> None:
        if link.wired:
            return
        peer = self.peers[link]
        if "holds" in control:
            peer.hear(control)
            self._router.on_summary(control.get("own"), link)
        peer.has.update(control.get("gained", ()))
        peer.has.difference_update(number for number in control.get("lost", ()) if number not in peer.outgoing)
        if peer.takes is not None:
            peer.takes.update(control.get("takes", ()))
        if "accepts" in self._overridden:
            offered = control.get("holds", control.get("gained", ()))
            takes = [number for number in offered if self._router.accepts(self.node.file(number), link)]
            if takes:
                peer.news["takes"] = takes
        peer.owed_pass = control.get("yields", peer.owed_pass)
        if control.get("passes") == peer.times_yielded:
            peer.is_yielded_to = False
        if "starts" in control:
            self._expect(self.node.file(control["starts"]), peer)
        if "tells" in control:
            self._router.on_news(control["tells"], link)
        self.update()

    def next(self, link: Link) -> Any:
        peer = self.peers[link]
        offers = list(self._for_peer(peer)) or self._best_to_relay(peer)
        if not offers:
            return None
        message = offers[self._draw_index(len(offers)) if self.node.options.queue == "random" else 0]
        number = message.file.number
        data = self._router.data_for(message, link)
        message.transfers += 1
        peer.has.add(number)
        peer.outgoing[number] = message
        if not link.foreign:
            link.send({"starts": number})
        self.update()
        return {"packet": message.packet, "header": [message.path] if data is None else [message.path, data]}

    def on_whole(self, packet: Any, link: Link) -> None:
        store = self.store
        peer = self.peers[link]
        file = self.node.file(packet.file)
        header = packet.header or [[link.peer.id]]
        path = header[0]
        data = header[1] if len(header) > 1 else None
        known = store.held.get(file.number)
        was_announced = store.has(file.number)
        if file.number in peer.incoming:
            peer.incoming.remove(file.number)
            store.stop_expecting(file.number, has_arrived=True)
        is_first_delivery = file.is_message and file.wanted and file.number not in store.delivered
        if is_first_delivery:
            store.deliver(file)
        if known or not file.is_message or self._ends_here(file):
            self.node.discard(packet)
            if known and not link.foreign:
                self._router.on_duplicate(known, data)
        elif self.node.time < file.expires_at:
            self._take(Message(file, packet, (*path, self.node.id), data), peer)
        if is_first_delivery:
            self._router.on_delivered(file, link)
        # The sender is not told of a message that found no room, or it would send it again and again.
        if store.has(file.number) != was_announced:
            self._announce("lost" if was_announced else "gained", file.number, peer)
        self.update()

    def on_sent(self, packet: Any, link: Link) -> None:
        if message := self._end_transfer(packet, link):
            self._router.on_sent(message, link)
            self.update()

    def on_lost(self, packet: Any, link: Link) -> None:
        if message := self._end_transfer(packet, link):
            self._router.on_aborted(message, link)
            self.update()

    def on_packet(self, packet: Any, link: Link) -> None:
        """A router does not pass on the packets of other files."""
        self._drop(packet)

    def on_drop(self, packet: Any, cause: str) -> None:
        message = self.store.held.get(self.node.file(packet.file).number)
        if message and message.packet is packet:
            self.forget(message)
            self.update()

    def on_link_down(self, link: Link) -> None:
        if link.wired:
            return
        for number in self.peers.pop(link).incoming:
            self.store.stop_expecting(number, has_arrived=False)
            if not self.store.has(number):
                self._announce("lost", number)
        self._router.on_link_down(link)
        self.update()

    def _lacking(self, peer: Peer) -> Iterator[Message]:
        """The messages that the peer lacks and that are free to go, the oldest first."""
        one_at_a_time = "on_sent" in self._overridden
        for message in self.store.held.values() if self.node.relays else ():
            is_busy = one_at_a_time and message.is_sending
            if peer.lacks(message) and not is_busy and self.node.time < message.file.expires_at:
                yield message

    def _for_peer(self, peer: Peer) -> Iterator[Message]:
        return (message for message in self._lacking(peer) if message.is_for(peer.link))

    def _to_relay(self, peer: Peer) -> Iterator[Message]:
        return (one for one in self._lacking(peer) if peer.may_relay(one) and self._router.forwards(one, peer.link))

    def _best_to_relay(self, peer: Peer) -> list[Message]:
        offers = [(self._router.priority(message, peer.link), message) for message in self._to_relay(peer)]
        highest = max((priority for priority, _ in offers), default=0)
        return [message for priority, message in offers if priority == highest]

    def _drop(self, packet: Any) -> None:
        if self.node.buffer:
            self.node.buffer.drop(packet)

    def _draw_index(self, count: int) -> int:
        return int(self._random() * count) if count > 1 else 0

    def _announce(self, change: str, number: int, except_peer: Peer | None = None) -> None:
        for peer in self.peers.values():
            if peer is except_peer or peer.link.foreign:
                continue
            opposite = peer.news.get("lost" if change == "gained" else "gained", [])
            opposite[:] = [one for one in opposite if one != number]
            peer.news.setdefault(change, []).append(number)

    def _make_room(self, file: File, sender: Peer | None = None) -> bool:
        def drop(victim: Message) -> None:
            self.forget(victim)
            if sender:
                sender.yield_if_it_has(victim.file.number)
            self._drop(victim.packet)

        return self.store.make_room(file.size, self._router.victim, drop)

    def _ends_here(self, file: File) -> bool:
        """Whether the node is an addressee that does not pass the message on, since nobody else needs it."""
        return bool(file.wanted and (file.is_for_any or self.node.group is None or file.for_ == (self.node.id,)))

    def _create_all(self) -> None:
        """Messages that come into being together are taken in random order, so that none is favoured."""
        while self._created:
            file = self._created.pop(self._draw_index(len(self._created)))
            message = Message(file, file.whole(), (self.node.id,))
            has_room = self._make_room(file)
            if self.node.buffer:
                self.node.buffer.keep(message.packet)
            if not has_room:
                self._drop(message.packet)
                continue
            self.store.add(message)
            self._announce("gained", file.number)
            self._router.on_created(message)
        self.update()

    def _expect(self, file: File, peer: Peer) -> None:
        """As in The ONE, room is made when a transfer starts, and so also for one that is then cut short."""
        is_new = not self.store.has(file.number)
        has_room = is_new and not self._ends_here(file) and self._make_room(file, peer)
        self.store.expect(file.number, file.size if has_room else 0)
        peer.incoming.append(file.number)
        if is_new:
            self._announce("gained", file.number, peer)

    def _take(self, message: Message, sender: Peer) -> None:
        if not self._make_room(message.file):
            self._drop(message.packet)
            return
        if sender.link.foreign:
            sender.has.add(message.file.number)
        self.store.add(message)
        self._router.on_received(message, sender.link)

    def _end_transfer(self, packet: Any, link: Link) -> Message | None:
        message = self.peers[link].outgoing.pop(self.node.file(packet.file).number, None) if packet.is_whole else None
        if message:
            message.transfers -= 1
        return message
