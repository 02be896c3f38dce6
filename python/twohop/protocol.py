"""The node and the links that a protocol sees, and the events of version 2 in docs/program-messages.md."""

import functools
import inspect
import itertools
import random
from collections import namedtuple
from types import SimpleNamespace

import msgpack

from twohop.cache import Cache
from twohop.packets import Buffer, File, Packet

HOOKS = {
    "on_link_up": "onLinkUp",
    "next": "next",
    "on_packet": "onPacket",
    "on_message": "onMessage",
    "on_lost": "onLost",
    "on_link_down": "onLinkDown",
    "on_file": "onFile",
    "victim": "victim",
    "on_drop": "onDrop",
    "on_decoded": "onDecoded",
    "on_leave": "onLeave",
    "on_whole": "onWhole",
    "on_sent": "onSent",
    "on_request": "onRequest",
    "evict": "evict",
}

Point = namedtuple("Point", "x y")
Peer = namedtuple("Peer", "id kind")
Arrival = namedtuple("Arrival", "arrived_at")
Request = namedtuple("Request", "vehicle is_hit")



def _unpack(packed):
    return None if packed is None else msgpack.unpackb(packed, strict_map_key=False)


@functools.lru_cache(maxsize=16)
def _takes_arrival(cls):
    """Whether its on_message has a parameter after the link, with no default."""
    parameters = inspect.signature(cls.on_message).parameters.values()
    return sum(one.default is one.empty and one.kind is one.POSITIONAL_OR_KEYWORD for one in parameters) > 3


class Link:
    """This node's side of a link: `peer`, `peer_group`, `foreign`, `lossy`, and the packets `sent` and `received` on it."""

    def __init__(self, node, event):
        self._node, self._number, self.peer, self.foreign = node, event["link"], Peer(**event["peer"]), event["foreign"]
        self.peer_group, self.lossy = event["peerGroup"], event["lossy"]
        self.radio, self.takes_packets = event["radio"], event["takesPackets"]
        self.wired = event["wired"]
        self.sent, self.received, self._priority = 0, 0, None

    def send(self, message):
        self._node._do("send", link=self._number, message=msgpack.packb(message))

    def push(self, content):
        if not isinstance(content, (File, Packet)):
            raise TypeError("push() takes a packet that this node holds, or a file that it has")
        keys = {"file": content.number} if isinstance(content, File) else {"packet": content._checked_handle()}
        self._node._do("push", link=self._number, **keys)

    def set_priority(self, priority):
        if priority != self._priority:
            self._priority = priority
            self._node._do("priority", link=self._number, priority=priority)


class Timer:
    def __init__(self, node, kind, seconds, action):
        if not callable(action):
            raise TypeError(f"{kind}() takes the seconds, and then a function")
        self._node, self._number = node, next(node._conversation.numbers)
        node._timers[self._number] = (kind, action)
        node._do(kind, timer=self._number, seconds=seconds)

    def cancel(self):
        if self._node._timers.pop(self._number, None):
            self._node._do("cancel", timer=self._number)


class Node:
    """What docs/protocol-api.md says of a node."""

    def __init__(self, event, conversation):
        self._conversation, self._catalogue = conversation, conversation.files
        self.id, self.blocks, self.options = event["node"], event["blocks"], SimpleNamespace(**event["options"])
        self.random, self._seed = random.Random(event["seed"]).random, event["seed"]
        self.addressed_groups = tuple(event["addressedGroups"])
        self.links, self.group, self.relays, self.catalogue = (), event["group"], event["relays"], event["catalogue"]
        self.buffer = None if event["buffer"] is None else Buffer(self, event["buffer"], event["policy"])
        self.only_messages, self.whole_messages = event["onlyMessages"], event["wholeMessages"]
        self.radios, self.on_demand = tuple(event["radios"]), event["onDemand"]
        self.cache = event["cache"] and Cache(self, **event["cache"])
        self._has, self._wants, self._files = set(event["has"]), set(event["wants"]), {}
        self._ids, self._links, self._timers, self._hooks = itertools.count(event["firstId"]), {}, {}, None

    @property
    def files(self):
        if not self.catalogue:
            return [self.file(0)]
        return [self.file(number) for number, one in enumerate(self._catalogue) if one["createdAt"] <= self.time < one["expiresAt"]]

    def file(self, name):
        number = self._conversation.file_numbers.get(name, name)
        if number not in self._files and number in range(len(self._catalogue)) and self._catalogue[number]["createdAt"] <= self.time:
            self._files[number] = File(self, number, self._catalogue[number])
        return self._files.get(number)

    def random_stream(self, name):
        return random.Random(f"{self._seed} {name}").random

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
        return self._make("encode", 0, None, None, None) if self.catalogue else self.file(0).encode()

    def block(self, index):
        if len(self._catalogue) > 1:
            raise TypeError("there are several files, so take a block from one of node.files")
        return self.file(0).block(index)

    def recode(self, packets):
        return self._sum("recode", [one for one in packets if not one.dropped])

    def combine(self, packets):
        packets = list(packets)
        return None if any(one.dropped for one in packets) else self._sum("combine", packets)

    def discard(self, packet):
        if self.buffer:
            self.buffer.free(packet)
        else:
            self._do("discard", packet=packet._checked_handle())
            packet._is_out = True

    def want(self, file, deadline=None):
        number = self._number_of(file)
        self._do("want", file=number, deadline=deadline)
        if number not in self._has:
            self._mark_wanted(number)

    def fetch(self, file, from_=None):
        self._do("fetch", file=self._number_of(file), link=from_ and from_._number)

    def _number_of(self, name):
        file = name if isinstance(name, File) else self.file(name)
        if file is None:
            raise TypeError(f"there is no file {name!r}, or it has not come into being yet")
        return file.number

    def _mark_wanted(self, number):
        self._wants.add(number)
        self.file(number).wanted = True

    def _sum(self, action, packets):
        if not packets:
            return None
        kinds = {(one.file, one.generation) for one in packets}
        hops, kind = max(one.hops for one in packets), kinds.pop() if len(kinds) == 1 else (None, None)
        packet = self._make(action, hops, None, *kind, of=[one._checked_handle() for one in packets])
        if self.buffer:
            self.buffer._known[packet._handle] = packet
        return packet

    def _do(self, action, **keys):
        self._conversation.actions.append({"do": action, "node": self.id, **keys})

    def _make(self, action, hops, block, file_id, index_of_generation, **keys):
        handle = -next(self._conversation.numbers)
        self._do(action, packet=handle, **keys)
        return Packet(handle, next(self._ids), hops, self.time, False, block, self.id, self.time, file_id,
                      index_of_generation, None, None)

    def _update(self, event):
        if "time" in event:
            self.time, self.position = event["time"], Point(**event["position"])
        if "velocity" in event:
            self.velocity = Point(**event["velocity"])
        if "rank" in event:
            self.rank, self.decoded = event["rank"], event["decoded"]
        for number in event.get("wanted", ()):
            self._mark_wanted(number)
            self.blocks = event["wantedBlocks"]
        if "cached" in event:
            self.cache._update(event["cached"])
        for number, *ranks in event.get("ranks", ()):
            self._rank(number, *ranks)
        if "rank" in event and not self.catalogue and self._catalogue[0]["generation"] == self._catalogue[0]["blocks"]:
            self._rank(0, self.rank, self.decoded, 0, self.rank, self.decoded)
        if "held" in event:
            self.buffer._update(event["held"])
        if "links" in event:
            self.links = tuple(self._links[number] for number in event["links"])
        for number, sent, received in event.get("counts", ()):
            link = self._links[number]
            link.sent, link.received = sent, received

    def _rank(self, number, rank, decoded, index, its_rank, its_decoded):
        file = self.file(number)
        generation = file.generations[index]
        file.rank, file.decoded, generation.rank, generation.decoded = rank, decoded, its_rank, its_decoded

    def _call(self, hook, *arguments):
        return getattr(self._hooks, hook)(*arguments) if hasattr(self._hooks, hook) else None

    def _choose(self, choice):
        keys = choice if isinstance(choice, dict) else {"packet": choice}
        packet, header = keys.get("broadcast") or keys.get("packet"), keys.get("header")
        if not isinstance(packet, Packet) or keys.keys() - {"packet", "broadcast", "header"}:
            raise TypeError('next() must return a packet, {"packet" or "broadcast": packet, "header": ...}, or None')
        packed = None if header is None else msgpack.packb(header)
        self._do("choose", packet=packet._checked_handle(), header=packed, broadcast=packet is keys.get("broadcast"))

    def _hear(self, event, classes):
        kind = event["type"]
        if kind == "link-up":
            self._links[event["link"]] = Link(self, event)
        self._update(event)
        link = self._links.get(event.get("link"))
        if kind == "next":
            choice = self._hooks.next(link)
            if choice is not None:
                self._choose(choice)
        elif kind in ("packet", "whole", "sent", "lost"):
            keys = ("packet", "id", "hops", "arrivedAt", "innovative", "block", "origin", "createdAt", "file", "generation")
            packet = Packet(*(event[key] for key in keys), _unpack(event["header"]), event.get("blocks"))
            packet.is_whole = event.get("isWhole", False)
            if self.buffer and kind in ("packet", "whole"):
                self.buffer._known[packet._handle] = packet
            elif self.buffer and (packet.origin != self.id or packet.id in self.buffer._held):
                self.buffer._stand_in(packet)
            self._call(f"on_{kind}", packet, link)
        elif kind == "victim":
            victim = self._hooks.victim(self.buffer._known[event["packet"]])
            if victim is not None:
                self._do("choose", packet=victim._checked_handle())
        elif kind == "request":
            self._hooks.on_request(self.file(event["file"]), Request(event["vehicle"], event["isHit"]))
        elif kind == "evict":
            victim = self._hooks.evict(self.file(event["file"]))
            if not isinstance(victim, (File, type(None))):
                raise TypeError("evict() must return a file that is in the cache, the one that is arriving, or None")
            if victim is not None:
                self._do("evict", file=victim.number)
        elif kind == "drop":
            self._hooks.on_drop(self.buffer._known[event["packet"]], event["cause"])
        elif kind == "file":
            if event.get("isOwn"):
                self._has.add(event["file"])
                self._files.pop(event["file"], None)
            self._hooks.on_file(self.file(event["file"]))
        elif kind == "message":
            arrival = [Arrival(event["arrivedAt"])] if _takes_arrival(type(self._hooks)) else []
            self._hooks.on_message(_unpack(event["message"]), link, *arrival)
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
            takes_file = inspect.signature(self._hooks.on_decoded).parameters
            self._hooks.on_decoded(*([self.file(event["file"])] if takes_file else []))
        elif kind == "node":
            self._hooks = classes[event["kind"]](self)
        elif kind == "leave":
            self._call("on_leave")
            self._hooks, self._timers, self._files, self.buffer = None, {}, {}, None
