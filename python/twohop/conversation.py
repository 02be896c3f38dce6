"""A protocol's side of the conversation with one host, for one run. docs/program-messages.md describes it."""

from __future__ import annotations

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import msgpack

from twohop.errors import ProtocolError
from twohop.packets import released, run_number
from twohop.protocol import HOOKS, Node


def hooks_of(cls: type | None) -> list[str] | None:
    """The hooks that a class has, by the names that the host knows."""
    if cls is None:
        return None
    for name in dir(cls):
        if name not in HOOKS and (name.startswith("on_") or name in HOOKS.values()):
            raise ProtocolError(f"{cls.__name__}: no hook is called {name}. The hooks are {', '.join(HOOKS)}")
    return [hook for name, hook in HOOKS.items() if hasattr(cls, name)]


@dataclass(frozen=True)
class Definition:
    """A protocol: a class for each kind of node, and what the host must know of it."""

    name: str
    vehicle: type
    infostation: type | None = None
    server: type | None = None
    options: Mapping[str, Any] | None = None
    blocks: bool = False
    reactive: bool = False

    def hello(self) -> bytes:
        hooks = {kind: hooks_of(cls) for kind, cls in self.classes().items()}
        keys = {"name": self.name, "options": self.options or {}, "blocks": self.blocks, "reactive": self.reactive}
        return bytes(msgpack.packb({"version": 2, **keys, **hooks}))

    def classes(self) -> dict[str, type | None]:
        return {"vehicle": self.vehicle, "infostation": self.infostation, "server": self.server}


class Conversation:
    """Only the newest one in a process may be in use."""

    def __init__(self, definition: Definition) -> None:
        self.actions: list[dict[str, Any]] = []
        self.files: list[dict[str, Any]] = []
        self.file_numbers: dict[str, int] = {}
        self.numbers = itertools.count(1)
        self.node_id = ""
        self._classes = definition.classes()
        self._nodes: dict[str, Node] = {}
        run_number[0] += 1
        released.clear()

    def answer(self, request: bytes) -> bytes:
        """Calls the hooks that the request asks for. If one of them raises an exception, `node_id` names its node."""
        buffers = set()
        for event in msgpack.unpackb(request)["events"]:
            if "files" in event:
                self.files.extend(event["files"])
                self.file_numbers.update((one["id"], number) for number, one in enumerate(self.files))
            self.node_id = event["node"]
            if event["type"] == "node":
                self._nodes[self.node_id] = Node(event, self)
            node = self._nodes.pop(self.node_id) if event["type"] == "leave" else self._nodes[self.node_id]
            node._hear(event, self._classes)
            if node.buffer:
                buffers.add(node.buffer)
        for buffer in buffers:
            buffer._forget()
        return self._reply()

    def fail(self, message: str) -> bytes:
        """The reply that ends the run, after `answer` has raised an exception."""
        self.actions.append({"do": "fail", "node": self.node_id, "message": message})
        return self._reply()

    def _reply(self) -> bytes:
        # Packing may set the garbage collector off, which releases more packets.
        handles = released[:]
        del released[: len(handles)]
        reply: bytes = msgpack.packb({"actions": self.actions, "release": handles})
        self.actions.clear()
        return reply
