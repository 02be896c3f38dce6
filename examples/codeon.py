# codeon.ts in Python. Without jitter, it gives the same results.
import math

import twohop


class Vehicle:
    def __init__(self, node):
        self.node, self.basis, self.peers = node, [], {}
        self.round = math.floor(node.time / node.options.period)
        self.turn, self.sending = None, False
        node.after((self.round + 1) * node.options.period - node.time, self.start_round)

    def start_round(self):
        node = self.node
        self.round, self.sending = self.round + 1, False
        node.after((self.round + 1) * node.options.period - node.time, self.start_round)
        if node.options.jitter > 0:
            node.after(node.options.jitter * node.random(), self.beacon)
        else:
            self.beacon()
        offer = 0
        for peer in self.peers.values():
            share = min(node.rank, node.blocks - peer["rank"]) / max(1, node.blocks)
            offer += share / (1 + abs(peer["velocity"] - node.velocity.x) / 50)
        if self.turn:
            self.turn.cancel()
        self.turn = node.after(node.options.backOff / (1 + 4 * offer), self.take_turn) if offer > 0 else None

    def beacon(self):
        self.node.broadcast({"rank": self.node.rank, "velocity": self.node.velocity.x})

    def take_turn(self):
        self.turn, self.sending = None, True
        self.node.count("turns")

    def on_message(self, beacon, link):
        self.peers[link] = beacon

    def on_link_down(self, link):
        self.peers.pop(link, None)

    def on_packet(self, packet, link):
        if packet.innovative:
            self.basis.append(packet)
        if self.turn and packet.header == self.round:
            self.turn.cancel()
            self.turn = None
            self.node.count("suppressed")

    def next(self, link):
        if not self.sending:
            return None
        packet = self.node.encode() if self.node.decoded else self.node.recode(self.basis)
        return None if packet is None else {"broadcast": packet, "header": self.round}


OPTIONS = {"period": {"default": 4, "min": 0.5}, "backOff": {"default": 1, "min": 0}, "jitter": {"default": 0, "min": 0}}
twohop.run("codeon", Vehicle, options=OPTIONS)
