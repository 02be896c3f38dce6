"""Runs a number of episodes of a scenario, and prints their cost as JSON. With no arguments, it is their protocol."""

import json
import os
import sys
import time
from pathlib import Path
from typing import Optional

import twohop


class Vehicle:
    def __init__(self, node: twohop.Node) -> None:
        self.stock: list[twohop.Packet] = []

    def on_packet(self, packet: twohop.Packet, link: twohop.Link) -> None:
        self.stock.append(packet)

    def next(self, link: twohop.Link) -> Optional[twohop.Packet]:
        return self.stock[link.sent] if link.sent < len(self.stock) else None


def family(pid: int) -> list[int]:
    """The process, and all that it has started."""
    children = [int(word) for path in Path(f"/proc/{pid}/task").glob("*/children") for word in path.read_text().split()]
    return [pid, *(one for child in children for one in family(child))]


def memory() -> int:
    pages = sum(int(Path(f"/proc/{pid}/statm").read_text().split()[1]) for pid in family(os.getpid()))
    return pages * os.sysconf("SC_PAGE_SIZE")


if len(sys.argv) == 1:
    twohop.run("episodes", Vehicle)

seconds = []
sizes = []
for seed in range(int(sys.argv[1])):
    began = time.perf_counter()
    twohop.emulate(sys.argv[2], vehicle=Vehicle, seed=seed)
    seconds.append(time.perf_counter() - began)
    sizes.append(memory())
print(json.dumps({"seconds": seconds, "memory": sizes, "processes": family(os.getpid())[1:]}))
