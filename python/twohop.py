"""Protocols for twohop, in Python. A protocol is a class with hooks, and gets the node that it runs on:

    class Vehicle:
        def __init__(self, node): ...
        def next(self, link): ...

    twohop.run("mine", Vehicle)

The names are those of docs/protocols.md, in snake case. twohop puts this module on the path of the programs that it
starts. It speaks version 2 of the conversation in docs/programs.md.
"""

import itertools
import os
import random
import sys
import traceback
from collections import namedtuple
from types import SimpleNamespace

try:
    import msgpack
    import zmq
except ImportError as error:
    sys.exit(f"{sys.executable} has no {error.name}. twohop needs pyzmq and msgpack (Debian: python3-zmq python3-msgpack)")

__all__ = ["Link", "Node", "Packet", "Timer", "run"]

HOOKS = {
    "on_link_up": "onLinkUp",
    "next": "next",
    "on_packet": "onPacket",
    "on_message": "onMessage",
    "on_lost": "onLost",
    "on_link_down": "onLinkDown",
    "on_decoded": "onDecoded",
    "on_leave": "onLeave",
}

Point = namedtuple("Point", "x y")
Peer = namedtuple("Peer", "id kind")

_actions = []
_released = []
_numbers = itertools.count(1)


def _unpack(packed):
    return None if packed is None else msgpack.unpackb(packed, strict_map_key=False)


class Packet:
    """A packet that a node holds. The host frees it once the protocol has let go of it."""

    __slots__ = ("_handle", "id", "hops", "arrived_at", "innovative", "block", "origin", "created_at", "header")

    def __init__(self, *values):
        for name, value in zip(self.__slots__, values):
            setattr(self, name, value)

    def __del__(self, release=_released.append):
        release(self._handle)

    def __copy__(self, *_):
        return self

    __deepcopy__ = __copy__


class Link:
    """This node's side of a link: `peer`, and the packets `sent` and `received` on it."""

    def __init__(self, node, number, peer):
        self._node, self._number, self.peer, self.sent, self.received = node, number, Peer(**peer), 0, 0

    def send(self, message):
        self._node._do("send", link=self._number, message=msgpack.packb(message))


class Timer:
    def __init__(self, node, kind, seconds, action):
        if not callable(action):
            raise TypeError(f"{kind}() takes the seconds, and then a function")
        self._node, self._number = node, next(_numbers)
        node._timers[self._number] = (kind, action)
        node._do(kind, timer=self._number, seconds=seconds)

    def cancel(self):
        if self._node._timers.pop(self._number, None):
            self._node._do("cancel", timer=self._number)


class Node:
    """`id`, `time`, `position`, `velocity`, `links`, `blocks`, `rank`, `decoded`, `options`, and `random()`."""

    def __init__(self, event):
        self.id, self.blocks, self.options = event["node"], event["blocks"], SimpleNamespace(**event["options"])
        self.random = random.Random(event["seed"]).random
        self.links = ()
        self._ids, self._links, self._timers, self._hooks = itertools.count(event["firstId"]), {}, {}, None

    def after(self, seconds, action):
        return Timer(self, "after", seconds, action)

    def every(self, seconds, action):
        return Timer(self, "every", seconds, action)

    def broadcast(self, message):
        self._do("broadcast", message=msgpack.packb(message))

    def count(self, name, amount=1):
        self._do("count", name=name, value=amount)

    def observe(self, name, value):
        self._do("observe", name=name, value=value)

    def log(self, name, details=None):
        self._do("log", name=name, **({} if details is None else {"details": _unpack(msgpack.packb(details))}))

    def encode(self):
        return self._make("encode", 0, None)

    def block(self, index):
        return self._make("block", 0, index, index=index)

    def recode(self, packets):
        packets = list(packets)
        if not packets:
            return None
        return self._make("recode", max(one.hops for one in packets), None, of=[one._handle for one in packets])

    def _do(self, action, **keys):
        _actions.append({"do": action, "node": self.id, **keys})

    def _make(self, action, hops, block, **keys):
        handle = -next(_numbers)
        self._do(action, packet=handle, **keys)
        return Packet(handle, next(self._ids), hops, self.time, False, block, self.id, self.time, None)

    def _update(self, event):
        if "time" in event:
            self.time, self.position = event["time"], Point(**event["position"])
        if "velocity" in event:
            self.velocity = Point(**event["velocity"])
        if "rank" in event:
            self.rank, self.decoded = event["rank"], event["decoded"]
        if "links" in event:
            self.links = tuple(self._links[number] for number in event["links"])
        for number, sent, received in event.get("counts", ()):
            link = self._links[number]
            link.sent, link.received = sent, received

    def _call(self, hook, *arguments):
        return getattr(self._hooks, hook)(*arguments) if hasattr(self._hooks, hook) else None

    def _choose(self, choice):
        keys = choice if isinstance(choice, dict) else {"packet": choice}
        packet, header = keys.get("broadcast") or keys.get("packet"), keys.get("header")
        if not isinstance(packet, Packet) or keys.keys() - {"packet", "broadcast", "header"}:
            raise TypeError('next() must return a packet, {"packet" or "broadcast": packet, "header": ...}, or None')
        packed = None if header is None else msgpack.packb(header)
        self._do("choose", packet=packet._handle, header=packed, broadcast=packet is keys.get("broadcast"))

    def _hear(self, event, classes):
        kind = event["type"]
        if kind == "link-up":
            self._links[event["link"]] = Link(self, event["link"], event["peer"])
        self._update(event)
        link = self._links.get(event.get("link"))
        if kind == "next":
            choice = self._hooks.next(link)
            if choice is not None:
                self._choose(choice)
        elif kind in ("packet", "lost"):
            keys = ("packet", "id", "hops", "arrivedAt", "innovative", "block", "origin", "createdAt")
            self._call(f"on_{kind}", Packet(*(event[key] for key in keys), _unpack(event["header"])), link)
        elif kind == "message":
            self._hooks.on_message(_unpack(event["message"]), link)
        elif kind == "timer":
            how, action = self._timers[event["timer"]]
            if how == "after":
                del self._timers[event["timer"]]
            action()
        elif kind == "link-up":
            self._call("on_link_up", link)
        elif kind == "link-down":
            self._call("on_link_down", self._links.pop(event["link"]))
        elif kind == "decoded":
            self._hooks.on_decoded()
        elif kind == "node":
            self._hooks = classes[event["kind"]](self)
        elif kind == "leave":
            self._call("on_leave")
            self._hooks, self._timers = None, {}


def _hooks_of(cls):
    for name in dir(cls):
        if name not in HOOKS and (name.startswith("on_") or name in HOOKS.values()):
            sys.exit(f"{cls.__name__}: no hook is called {name}. The hooks are {', '.join(HOOKS)}")
    return [hook for name, hook in HOOKS.items() if hasattr(cls, name)]


def _failure(error):
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename != __file__]
    place = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames else ""
    calls = [f"    at {frame.name} ({frame.filename}:{frame.lineno})" for frame in reversed(frames)]
    return "\n".join([f"{place}{type(error).__name__}: {error}", *(calls if len(calls) > 1 else [])])


def run(name, vehicle, infostation=None, options=None):
    """Serves twohop until the run is over. Without a `next` of its own, an infostation sends fresh packets."""
    hello = {"version": 2, "name": name, "options": options or {}, "vehicle": _hooks_of(vehicle)}
    hello["infostation"] = infostation and _hooks_of(infostation)
    if "TWOHOP_ADDRESS" not in os.environ:
        sys.exit(f"This is a protocol. Start it with: twohop run --protocol {sys.argv[0]}")
    socket = zmq.Context().socket(zmq.PAIR)
    socket.connect(os.environ["TWOHOP_ADDRESS"])
    socket.send(msgpack.packb(hello))
    classes, nodes = {"vehicle": vehicle, "infostation": infostation}, {}
    while True:
        for event in msgpack.unpackb(socket.recv())["events"]:
            if event["type"] == "node":
                nodes[event["node"]] = Node(event)
            node = nodes.pop(event["node"]) if event["type"] == "leave" else nodes[event["node"]]
            try:
                node._hear(event, classes)
            except Exception as error:
                node._do("fail", message=_failure(error))
                break
        # Packing may set the collector off, which releases more.
        released = _released[:]
        del _released[: len(released)]
        socket.send(msgpack.packb({"actions": _actions, "release": released}))
        _actions.clear()
