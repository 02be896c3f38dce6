"""twohop in Python. A protocol is a class with hooks, and gets the node that it runs on:

    class Vehicle:
        def __init__(self, node): ...
        def next(self, link): ...

`twohop.emulate("highway", vehicle=Vehicle)` runs a scenario with it, in this process. `twohop.run("mine", Vehicle)`
makes a script into a protocol for `twohop run --protocol`. The names are those of docs/protocol-api.md, in snake case.
"""

import sys

try:
    import msgpack  # noqa: F401
    import zmq  # noqa: F401
except ImportError as error:
    sys.exit(
        f"{sys.executable} has no {error.name}. twohop needs pyzmq and msgpack. Install them with "
        f"`{sys.executable} -m pip install pyzmq msgpack`, or on Debian as python3-zmq and python3-msgpack"
    )

from twohop.cache import Cache
from twohop.episodes import Downloader, Result, close, emulate
from twohop.errors import InputError, ProtocolError, RunError, ScenarioWarning
from twohop.packets import Buffer, File, Generation, Packet
from twohop.program import run, run_router
from twohop.protocol import HOOKS, Arrival, Link, Node, Peer, Point, Request, Timer
from twohop.router import Carrier, Message, Router
from twohop.version import __version__

__all__ = [
    "Arrival",
    "Buffer",
    "Cache",
    "Carrier",
    "Downloader",
    "File",
    "Generation",
    "HOOKS",
    "InputError",
    "Link",
    "Message",
    "Node",
    "Packet",
    "Peer",
    "Point",
    "ProtocolError",
    "Request",
    "Result",
    "Router",
    "RunError",
    "ScenarioWarning",
    "Timer",
    "__version__",
    "close",
    "emulate",
    "run",
    "run_router",
]
