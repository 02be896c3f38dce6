"""Runs a scenario from Python, with classes that live in the caller's own process. docs/python.md is the guide."""

from __future__ import annotations

import atexit
import json
import os
import threading
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from twohop.command import find_command
from twohop.conversation import Definition
from twohop.emulator import Emulator
from twohop.errors import InputError, ProtocolError, RunError, ScenarioWarning
from twohop.router import Router, router_definition

Table = list[dict[str, Any]]


@dataclass(frozen=True)
class Result:
    """The summary and the tables of a run, as docs/run-folder.md describes them. An empty number is None."""

    summary: dict[str, Any]
    vehicles: Table = field(repr=False)
    contacts: Table = field(repr=False)
    downloads: Table = field(repr=False)
    messages: Table = field(repr=False)
    copies: Table = field(repr=False)
    folder: str | None = None


class KeptEmulator:
    """The one emulator of this process. Threads take turns with it."""

    def __init__(self) -> None:
        self._emulator: Emulator | None = None
        self._lock = threading.RLock()
        self._is_busy = False

    def run(self, request: dict[str, Any], definition: Definition | None) -> Any:
        with self._lock:
            self._check_idle()
            self._is_busy = True
            try:
                return self._started().run(request, definition)
            except BaseException:
                self.end()
                raise
            finally:
                self._is_busy = False

    def close(self) -> None:
        with self._lock:
            self._check_idle()
            self.end()

    def end(self) -> None:
        emulator, self._emulator = self._emulator, None
        if emulator:
            emulator.close()

    def leave_to_parent(self) -> None:
        """Call in a forked child, which starts an emulator of its own if it needs one."""
        if self._emulator:
            self._emulator.let_go()
        self._emulator = None
        self._lock = threading.RLock()
        self._is_busy = False

    def _check_idle(self) -> None:
        if self._is_busy:
            raise RunError("A hook cannot start or close the emulator. Do that between two episodes")

    def _started(self) -> Emulator:
        command = find_command()
        if self._emulator and not (self._emulator.is_running and self._emulator.command == command):
            self.end()
        if self._emulator is None:
            self._emulator = Emulator(command)
            self._emulator.greet()
        return self._emulator


_kept = KeptEmulator()
atexit.register(_kept.end)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_kept.leave_to_parent)


def close() -> None:
    """Ends the emulator's process, which frees its memory. The next call of `emulate` starts another."""
    _kept.close()


def plain(value: Any) -> Any:
    """Makes JSON of the paths, mappings and NumPy values that callers put into a scenario."""
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"an object of the type {type(value).__name__} is not plain data")


def check_classes(classes: Mapping[str, object], router: object, protocol: object) -> None:
    given = [kind for kind, cls in classes.items() if cls is not None]
    for kind in given:
        if not isinstance(classes[kind], type):
            raise ProtocolError(f"{kind}= takes a class, from which twohop makes one object for each node")
    if bool(given) + (router is not None) + (protocol is not None) > 1:
        raise InputError("Give either classes, or router=, or protocol=")
    if given and "vehicle" not in given:
        raise InputError(
            f"{given[0]}= needs vehicle= too, because the classes replace the scenario's protocol. "
            "For vehicles that only download, give twohop.Downloader"
        )


class Downloader:
    """A vehicle that receives, and passes nothing on."""

    def __init__(self, node: object) -> None:
        pass


def emulate(
    scenario: str | os.PathLike[str] | Mapping[str, Any] | Sequence[str] | None = None,
    vehicle: type | None = None,
    infostation: type | None = None,
    *,
    server: type | None = None,
    router: type[Router] | None = None,
    protocol: str | os.PathLike[str] | Mapping[str, Any] | None = None,
    seed: int | None = None,
    set: Mapping[str, Any] | None = None,
    out: str | os.PathLike[str] | None = None,
    payload: bool = True,
    name: str | None = None,
    options: Mapping[str, Any] | None = None,
    blocks: bool = False,
    reactive: bool = False,
) -> Result:
    """Runs a scenario: a file, the name of a bundled one, its keys, or a list of The ONE's settings files.

    The classes, or the router, take the place of the scenario's protocol. `name`, `options`, `blocks` and `reactive`
    describe them, as in `twohop.run`. `protocol`, `seed`, `set` and `out` are the flags of `twohop run`, and
    `payload=False` is its --no-payload. Nothing is written unless `out` names a folder."""
    check_classes({"vehicle": vehicle, "infostation": infostation, "server": server}, router, protocol)
    definition = None
    if router is not None:
        definition = router_definition(name or str(getattr(router, "__name__", "")), router, options)
    elif vehicle is not None:
        name = name or (infostation or vehicle).__name__
        definition = Definition(name, vehicle, infostation, server, options, blocks, reactive)
        # A misspelt hook is reported before anything starts.
        definition.hello()
    elif options is not None:
        raise InputError('options= declares the options of your classes. To set one, use set={"protocol.options.x": 1}')
    flags = {"protocol": protocol, "seed": seed, "set": set, "out": out, "payload": payload}
    given = {flag: value for flag, value in flags.items() if value is not None}
    request: dict[str, Any] = {"cwd": os.getcwd(), "options": given}
    if scenario is not None:
        request["scenario"] = scenario
    try:
        text = json.dumps(request, default=plain, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"The scenario or an argument cannot be sent to the emulator: {error}") from None
    reply = _kept.run(json.loads(text), definition)
    for warning in reply.pop("warnings"):
        warnings.warn(warning, ScenarioWarning, stacklevel=2)
    if "error" in reply:
        raise (InputError if reply["isBadInput"] else RunError)(reply["error"])
    return Result(**reply)
