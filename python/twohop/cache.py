"""The cache of an infostation, as a protocol in Python sees it. docs/requests.md describes it."""

from __future__ import annotations

from typing import Any

from twohop.packets import File

# What the host says that the cache has of a file.
ABSENT = 0
WHOLE = 2


class Cache:
    """`size` and `used` are in bytes, and `files` come in the order in which they came in."""

    def __init__(self, node: Any, size: float, policy: str) -> None:
        self.size = size
        self.policy = policy
        self.used = 0
        self._node = node
        self._files: dict[int, File] = {}

    @property
    def files(self) -> list[File]:
        return list(self._files.values())

    def has(self, file: File | str | int) -> bool:
        return self._node._number_of(file) in self._files

    def drop(self, file: File | str | int) -> None:
        number = self._node._number_of(file)
        self._node._do("uncache", file=number)
        self._update([(number, ABSENT)])

    def _update(self, changes: list[tuple[int, int]]) -> None:
        for number, state in changes:
            file = self._node.file(number)
            if state == ABSENT and number in self._files:
                del self._files[number]
                self.used -= file.size
            elif state != ABSENT and number not in self._files:
                self._files[number] = file
                self.used += file.size
            for part in (file, *file.generations):
                part.decoded = state == WHOLE
                part.rank = part.blocks if part.decoded else 0
