"""Packets, buffers and files. Their code is in a module of its own, which programs may import by its released name."""

from twohop_packets import Buffer, File, Generation, Packet, released, run_number

__all__ = ["Buffer", "File", "Generation", "Packet", "released", "run_number"]
