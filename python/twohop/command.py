"""Finds the twohop command."""

from __future__ import annotations

import os
import shlex
import shutil
import subprocess
from pathlib import Path

from twohop.errors import RunError
from twohop.version import __version__

ADVICE = (
    f"Install version {__version__} of twohop with npm, as its README says. "
    "If it is not on the path, set the environment variable TWOHOP to the command"
)


def find_command() -> list[str]:
    """The words that start it: those in TWOHOP, the build beside this package, or what npm has installed."""
    named = os.environ.get("TWOHOP", "").strip()
    if named:
        return [os.path.abspath(named)] if os.path.isfile(named) else shlex.split(named)
    beside = Path(__file__).parents[2] / "dist" / "cli" / "main.js"
    if beside.is_file():
        return ["node", str(beside)]
    found = shutil.which("twohop") or shutil.which("twohop", path=os.path.abspath("node_modules/.bin"))
    if found is None:
        raise RunError(f"There is no twohop command on the path. {ADVICE}")
    return [found]


def other_version(command: list[str], version: str) -> RunError:
    return RunError(
        f"{shlex.join(command)} is twohop {version}, and this Python package is {__version__}. "
        "Install both from the same release, or set the environment variable TWOHOP to the right command"
    )


def why_not_started(command: list[str]) -> RunError:
    """Call this when the command has ended without a greeting. An early release has no `twohop serve`."""
    asked = subprocess.run([*command, "--version"], stdin=subprocess.DEVNULL, capture_output=True, text=True)
    version = asked.stdout.strip()
    if asked.returncode == 0 and version[:1].isdigit() and version != __version__:
        return other_version(command, version)
    cause = asked.stderr.strip()[-500:] or "it does not answer as twohop does"
    return RunError(f"{shlex.join(command)} did not start: {cause}. {ADVICE}")
