"""The emulator's process, `twohop serve`. It takes one request a line, and ends when its standard input closes."""

from __future__ import annotations

import contextlib
import itertools
import json
import os
import shlex
import signal
import subprocess
from typing import Any

import zmq

from twohop.command import ADVICE, other_version, why_not_started
from twohop.conversation import Conversation, Definition
from twohop.errors import RunError
from twohop.version import __version__

# How long the emulator may take to end its host and to remove its sockets.
CLOSING_SECONDS = 10


class Emulator:
    def __init__(self, command: list[str]) -> None:
        self.command = command
        self._episodes = itertools.count(1)
        self._folder = ""
        try:
            # In a session of its own, it is not sent the terminal's Ctrl-C. This process decides what that means.
            self._process = subprocess.Popen(
                [*command, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, start_new_session=True
            )
        except OSError as error:
            raise RunError(f"{shlex.join(command)} cannot be started: {error.strerror}. {ADVICE}") from None
        assert self._process.stdin and self._process.stdout
        self._requests = self._process.stdin
        self._replies = self._process.stdout
        self._context: zmq.Context[Any] = zmq.Context()

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def greet(self) -> None:
        """Waits until it has started, and checks its version."""
        try:
            greeting = self._read_reply()
            version, self._folder = greeting["version"], greeting["folder"]
        except (RunError, ValueError, KeyError, TypeError):
            raise why_not_started(self.command) from None
        if version != __version__:
            raise other_version(self.command, version)

    def run(self, request: dict[str, Any], definition: Definition | None) -> Any:
        """Returns the reply. After any exception, the emulator is in the middle of a run and must be closed."""
        if definition is None:
            self._send(request)
            return self._read_reply()
        path = os.path.join(self._folder, f"episode-{next(self._episodes)}")
        socket = self._context.socket(zmq.PAIR)
        try:
            socket.bind(f"ipc://{path}")
            self._send({**request, "caller": f"ipc://{path}"})
            self._decide(socket, definition)
            return self._read_reply()
        finally:
            socket.close(linger=0)
            with contextlib.suppress(FileNotFoundError):
                os.remove(path)

    def close(self) -> None:
        self.let_go()
        try:
            self._process.wait(CLOSING_SECONDS)
        except subprocess.TimeoutExpired:
            os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self._context.term()

    def let_go(self) -> None:
        """Closes this process's ends of the pipes. A forked child must do so, or the emulator outlives the parent."""
        self._requests.close()
        self._replies.close()

    def _decide(self, socket: zmq.Socket[bytes], definition: Definition) -> None:
        """Answers the host until the emulator has a reply, which means that the run is over."""
        poller = zmq.Poller()
        poller.register(self._replies.fileno(), zmq.POLLIN)
        # The socket can send once the host has connected. A scenario that is refused never gets that far.
        poller.register(socket, zmq.POLLOUT)
        if socket not in dict(poller.poll()):
            return
        poller.modify(socket, zmq.POLLIN)
        conversation = Conversation(definition)
        message = definition.hello()
        while True:
            # If the host has died, the emulator's reply says so.
            with contextlib.suppress(zmq.Again):
                socket.send(message, zmq.DONTWAIT)
            if socket not in dict(poller.poll()):
                return
            message = conversation.answer(socket.recv())

    def _send(self, request: dict[str, Any]) -> None:
        unsent = memoryview(json.dumps(request).encode() + b"\n")
        with contextlib.suppress(BrokenPipeError):
            while unsent:
                unsent = unsent[os.write(self._requests.fileno(), unsent) :]

    def _read_reply(self) -> Any:
        line = bytearray()
        while not line.endswith(b"\n"):
            part = os.read(self._replies.fileno(), 2**16)
            if not part:
                raise RunError("The emulator's process ended in the middle of a run. It may have run out of memory")
            line += part
        return json.loads(line)
