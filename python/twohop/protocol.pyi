from collections.abc import Callable, Iterable, Mapping
from types import SimpleNamespace
from typing import Any, NamedTuple

from twohop.cache import Cache
from twohop.conversation import Conversation
from twohop.packets import Buffer, File, Packet

HOOKS: dict[str, str]

class Point(NamedTuple):
    x: float
    y: float

class Peer(NamedTuple):
    id: str
    kind: str

class Arrival(NamedTuple):
    arrived_at: float

class Request(NamedTuple):
    vehicle: str
    is_hit: bool

class Link:
    peer: Peer
    peer_group: str | None
    foreign: bool
    lossy: bool
    radio: str
    takes_packets: bool
    wired: bool
    sent: int
    received: int
    def send(self, message: object) -> None: ...
    def push(self, content: File | Packet) -> None: ...
    def set_priority(self, priority: float | None) -> None: ...

class Timer:
    def cancel(self) -> None: ...

class Node:
    id: str
    time: float
    position: Point
    velocity: Point
    blocks: int
    rank: int
    decoded: bool
    options: SimpleNamespace
    random: Callable[[], float]
    addressed_groups: tuple[str, ...]
    links: tuple[Link, ...]
    group: str | None
    relays: bool
    catalogue: bool
    buffer: Buffer | None
    cache: Cache | None
    only_messages: bool
    whole_messages: bool
    radios: tuple[str, ...]
    on_demand: bool
    def __init__(self, event: Mapping[str, Any], conversation: Conversation) -> None: ...
    @property
    def files(self) -> list[File]: ...
    def file(self, name: str | int) -> File | Any: ...
    def random_stream(self, name: str) -> Callable[[], float]: ...
    def after(self, seconds: float, action: Callable[[], object]) -> Timer: ...
    def every(self, seconds: float, action: Callable[[], object]) -> Timer: ...
    def broadcast(self, message: object) -> None: ...
    def count(self, name: str, amount: float = 1) -> None: ...
    def observe(self, name: str, value: float) -> None: ...
    def log(self, name: str, details: object = None) -> None: ...
    def encode(self) -> Packet: ...
    def block(self, index: int) -> Packet: ...
    def recode(self, packets: Iterable[Packet]) -> Packet | None: ...
    def combine(self, packets: Iterable[Packet]) -> Packet | None: ...
    def discard(self, packet: Packet) -> None: ...
    def want(self, file: File | str | int, deadline: float | None = None) -> None: ...
    def fetch(self, file: File | str | int, from_: Link | None = None) -> None: ...
    def _hear(self, event: Mapping[str, Any], classes: Mapping[str, type | None]) -> None: ...
