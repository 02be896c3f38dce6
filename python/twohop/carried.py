"""The messages of a node that runs a router, and what it knows of each peer's."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from twohop.packets import File
    from twohop.protocol import Link, Node


@dataclass(eq=False)
class Message:
    """One node's copy of a message. `path` has the ids of the nodes that have had it, from the source to this one."""

    file: File
    packet: Any
    path: tuple[str, ...]
    data: Any = None
    transfers: int = 0

    @property
    def hops(self) -> int:
        return int(self.packet.hops)

    @property
    def received_at(self) -> float:
        return float(self.packet.arrived_at)

    @property
    def is_sending(self) -> bool:
        return self.transfers > 0

    def is_for(self, link: Link) -> bool:
        return link.peer.id in self.file.for_ or (link.peer_group or "infostations") in self.file.for_


def runs_of(numbers: Iterable[int]) -> list[int]:
    """Pairs of the gap before a run of consecutive numbers, and the length of that run."""
    runs: list[int] = []
    end = 0
    for number in sorted(numbers):
        if runs and number == end:
            runs[-1] += 1
        else:
            runs += [number - end, 1]
        end = number + 1
    return runs


def numbers_in(runs: list[int]) -> Iterator[int]:
    end = 0
    for gap, length in zip(runs[::2], runs[1::2]):
        yield from range(end + gap, end + gap + length)
        end += gap + length


@dataclass
class Expected:
    """A message that has begun to arrive: on how many links, and the room that is kept for it."""

    links: int
    room: int


class Store:
    def __init__(self, node: Node) -> None:
        self.size: float = node.buffer.size if node.buffer else float("inf")
        self.held: dict[int, Message] = {}
        self.expected: dict[int, Expected] = {}
        self.delivered: dict[int, File] = {}
        self._node = node
        self._used = 0
        # The delivered messages are cleared of the expired ones when there are this many.
        self._clear_at = 8
        self._random = node.random_stream("victims")

    def has(self, number: int) -> bool:
        return number in self.held or number in self.expected or number in self.delivered

    def add(self, message: Message) -> None:
        self.held[message.file.number] = message
        self._used += message.file.size

    def delete(self, message: Message) -> bool:
        """Says whether it was held."""
        if self.held.get(message.file.number) is not message:
            return False
        del self.held[message.file.number]
        self._used -= message.file.size
        return True

    def expect(self, number: int, room: int) -> None:
        if number in self.expected:
            self.expected[number].links += 1
        else:
            self.expected[number] = Expected(1, room)
            self._used += room

    def stop_expecting(self, number: int, has_arrived: bool) -> None:
        """One transfer of the message has ended. If it has arrived, any others need no room."""
        expected = self.expected[number]
        expected.links -= 1
        if expected.links == 0:
            del self.expected[number]
        elif not has_arrived:
            return
        self._used -= expected.room
        expected.room = 0

    def deliver(self, file: File) -> None:
        self.delivered[file.number] = file
        if len(self.delivered) >= self._clear_at:
            self.delivered = {number: one for number, one in self.delivered.items() if one.expires_at > self._node.time}
            self._clear_at = 2 * len(self.delivered) + 8

    def make_room(
        self, size: int, victim_of: Callable[[list[Message]], Message | None], drop: Callable[[Message], None]
    ) -> bool:
        """A message that is being sent stays. If the others would not make enough room, none is dropped."""
        while self._used + size > self.size:
            candidates = [message for message in self.held.values() if not message.is_sending]
            if self._used - sum(message.file.size for message in candidates) + size > self.size:
                return False
            victim = victim_of(candidates) or self._victim_by_policy(candidates)
            if victim is None:
                return False
            if victim not in candidates:
                raise TypeError("victim() must return one of the messages that it is given")
            drop(victim)
        return True

    def _victim_by_policy(self, candidates: list[Message]) -> Message | None:
        """None stands for the message that is arriving."""
        policy = self._node.buffer.policy if self._node.buffer else None
        if policy == "random":
            return [*candidates, None][int(self._random() * (len(candidates) + 1))]
        return None if policy == "newest" else candidates[0]


@dataclass
class Peer:
    link: Link
    # Whether its summary has come. A peer of another protocol sends none, and is not waited for.
    is_ready: bool
    has: set[int] = field(default_factory=set)
    delivered: set[int] = field(default_factory=set)
    room: float = float("inf")
    # If it chooses, these are the messages that it will take.
    takes: set[int] | None = None
    outgoing: dict[int, Message] = field(default_factory=dict)
    incoming: list[int] = field(default_factory=list)
    news: dict[str, Any] = field(default_factory=dict)
    # If it has yielded, this is the number to answer with once this node has nothing more for it.
    owed_pass: int | None = None
    times_yielded: int = 0
    is_yielded_to: bool = False

    def yield_if_it_has(self, number: int) -> None:
        """A transfer from this peer has pushed out a message. If the peer has that one, it goes on first."""
        if number in self.has:
            self.is_yielded_to = True
            self.times_yielded += 1
            self.news["yields"] = self.times_yielded

    def hear(self, summary: dict[str, Any]) -> None:
        self.is_ready = True
        self.has = set(summary["holds"])
        self.delivered = set(numbers_in(summary.get("delivered", [])))
        self.room = summary.get("room", self.room)
        self.takes = set() if summary.get("chooses") else None

    def lacks(self, message: Message) -> bool:
        number = message.file.number
        return self.is_ready and self.link.takes_packets and number not in self.has and number not in self.delivered

    def may_relay(self, message: Message) -> bool:
        """Infostations, and peers of another protocol, get only what is for them."""
        if self.link.foreign or self.link.peer.kind != "vehicle" or message.file.size > self.room or self.is_yielded_to:
            return False
        return self.takes is None or message.file.number in self.takes
