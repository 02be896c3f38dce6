"""A protocol as a program, which a host of twohop starts for each run."""

from __future__ import annotations

import os
import sys
import traceback
from collections.abc import Callable, Mapping
from typing import Any, NoReturn

import zmq

import twohop_packets
from twohop.conversation import Conversation, Definition
from twohop.errors import ProtocolError
from twohop.router import Router, router_definition

OWN_FILES = (os.path.dirname(__file__) + os.sep, twohop_packets.__file__)


def describe_failure(error: Exception) -> str:
    """The exception, with those of its calls that are in the user's own files."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if not frame.filename.startswith(OWN_FILES)]
    place = f"{frames[-1].filename}:{frames[-1].lineno}: " if frames else ""
    calls = [f"    at {frame.name} ({frame.filename}:{frame.lineno})" for frame in reversed(frames)]
    return "\n".join([f"{place}{type(error).__name__}: {error}", *(calls if len(calls) > 1 else [])])


def serve(define: Callable[[], Definition]) -> NoReturn:
    try:
        definition = define()
        hello = definition.hello()
    except ProtocolError as error:
        sys.exit(str(error))
    if "TWOHOP_ADDRESS" not in os.environ:
        sys.exit(f"This is a protocol. Start it with: twohop run --protocol {sys.argv[0]}")
    socket = zmq.Context().socket(zmq.PAIR)
    socket.connect(os.environ["TWOHOP_ADDRESS"])
    socket.send(hello)
    conversation = Conversation(definition)
    while True:
        request = socket.recv()
        try:
            reply = conversation.answer(request)
        except Exception as error:
            reply = conversation.fail(describe_failure(error))
        socket.send(reply)


def run(
    name: str,
    vehicle: type,
    infostation: type | None = None,
    options: Mapping[str, Any] | None = None,
    blocks: bool = False,
    reactive: bool = False,
    server: type | None = None,
) -> NoReturn:
    """Serves twohop until the run is over. Without a `next` of its own, an infostation sends fresh packets.

    With `blocks`, each packet that arrives comes with the list of blocks that it combines."""
    serve(lambda: Definition(name, vehicle, infostation, server, options, blocks, reactive))


def run_router(name: str, router: type[Router], options: Mapping[str, Any] | None = None) -> NoReturn:
    """Serves twohop with a subclass of `Router`, until the run is over."""
    serve(lambda: router_definition(name, router, options))
