from typing import Any

from twohop.protocol import Node

released: list[int]
run_number: list[int]

class Packet:
    id: int
    hops: int
    arrived_at: float
    innovative: bool
    block: int | None
    origin: str
    created_at: float
    file: str | None
    generation: int | None
    header: Any
    is_whole: bool
    @property
    def blocks(self) -> list[int]: ...
    @property
    def dropped(self) -> bool: ...

class Buffer:
    size: float
    used: float
    policy: str
    def __init__(self, node: Node, size: float, policy: str) -> None: ...
    @property
    def packets(self) -> list[Packet]: ...
    def drop(self, packet: Packet) -> None: ...
    def free(self, packet: Packet) -> None: ...
    def keep(self, packet: Packet) -> None: ...
    def _forget(self) -> None: ...

class Generation:
    number: int
    first: int
    blocks: int
    rank: int
    decoded: bool
    def encode(self) -> Packet: ...

class File:
    id: str
    number: int
    size: int
    blocks: int
    field: int
    popularity: float
    created_at: float
    expires_at: float
    for_: tuple[str, ...]
    is_for_any: bool
    is_message: bool
    is_own: bool
    wanted: bool
    rank: int
    decoded: bool
    @property
    def generations(self) -> tuple[Generation, ...]: ...
    def encode(self) -> Packet: ...
    def block(self, index: int) -> Packet: ...
    def whole(self) -> Packet: ...
