"""Routers for twohop, in Python. A router makes a few decisions about whole messages, and the kit does the rest:

    class Direct(twohop.Router):
        def forwards(self, message, link):
            return False

    twohop.run_router("direct", Direct)

The decisions are those of docs/routers.md, in snake case.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from twohop.conversation import Definition
from twohop.errors import ProtocolError
from twohop.routing import Carrier, Message, Routing

if TYPE_CHECKING:
    from twohop.packets import File
    from twohop.protocol import Link, Node

__all__ = ["Carrier", "Message", "Router", "router_definition"]

QUEUE_OPTION = {"default": "oldest", "choices": ["oldest", "random"]}


class Router:
    """One node's decisions. A subclass overrides any of them, and with none it is Epidemic."""

    def __init__(self, node: Node, carrier: Carrier) -> None:
        self.node = node
        self.carrier = carrier

    def on_created(self, message: Message) -> None:
        """The message has been made at this node. This is where it gets its `data`."""

    def forwards(self, message: Message, link: Link) -> bool:
        """Whether to offer the message to a peer that lacks it, and that it is not for."""
        return True

    def priority(self, message: Message, link: Link) -> float:
        """Of those offers, the highest goes first. The option `queue` breaks ties."""
        return 0

    def data_for(self, message: Message, link: Link) -> Any:
        """The `data` of the peer's copy."""
        return message.data

    def accepts(self, file: File, link: Link) -> bool:
        """Whether to take a message that the peer has, and that is not for this node."""
        return True

    def victim(self, messages: list[Message]) -> Message | None:
        """Which of these to drop, because the buffer is full. With None, the buffer's own rule decides."""
        return None

    def on_sent(self, message: Message, link: Link) -> None:
        """The peer has the whole message. If a router overrides this, each message is sent to one peer at a time."""

    def on_aborted(self, message: Message, link: Link) -> None:
        """The link closed before the peer had the whole message."""

    def on_received(self, message: Message, link: Link) -> None:
        """The message has arrived, and this node carries it on."""

    def on_duplicate(self, message: Message, data: Any) -> None:
        """A second copy has arrived, with this `data`, and is not kept."""

    def on_delivered(self, file: File, link: Link) -> None:
        """A message for this node has arrived."""

    def summary(self, link: Link) -> Any:
        """Plain data to send with the list of messages, as a link opens."""
        return None

    def on_summary(self, summary: Any, link: Link) -> None:
        """The peer's summary has arrived. Nothing is offered to it before."""

    def on_news(self, news: Any, link: Link) -> None:
        """The peer has called `carrier.tell`."""

    def on_link_down(self, link: Link) -> None:
        """The link has closed."""


def router_definition(name: str, router: type[Router], options: Mapping[str, Any] | None) -> Definition:
    """The protocol whose vehicles and infostations run this router."""
    if not (isinstance(router, type) and issubclass(router, Router)):
        raise ProtocolError("a router must be a subclass of twohop.Router")
    decisions = [name for name in vars(Router) if not name.startswith("_")]
    for member in dir(router):
        if member.startswith("on_") and member not in decisions:
            raise ProtocolError(f"{router.__name__}: a router has no decision {member}. It has {', '.join(decisions)}")
    overridden = frozenset(name for name in decisions if getattr(router, name) is not getattr(Router, name))

    class Vehicle(Routing):
        def __init__(self, node: Node) -> None:
            super().__init__(node, router, overridden)

    class Infostation(Vehicle):
        def next(self, link: Link) -> Any:
            choice = super().next(link)
            return choice if choice or self.node.only_messages or self.node.on_demand else self.node.encode()

    return Definition(name, Vehicle, Infostation, options={"queue": QUEUE_OPTION, **(options or {})}, reactive=True)
