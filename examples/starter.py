# A protocol decides what to send. twohop does the coding, decoding, accounting and logging.
# It needs pyzmq and msgpack: on Debian, python3-zmq and python3-msgpack.
import twohop


class Vehicle:
    # One for each vehicle. Keep its state in self, and use node.random(), never the module random.
    def __init__(self, node: twohop.Node):
        self.node = node
        self.stock = []
        self.seen = set()

    # A packet has arrived. packet.hops is 1 if it came straight from an infostation.
    def on_packet(self, packet: twohop.Packet, link: twohop.Link):
        if packet.hops < self.node.options.hopLimit and packet.id not in self.seen:
            self.stock.append(packet)
        self.seen.add(packet.id)

    # A slot towards another vehicle. Return a packet that this one holds, or None.
    def next(self, link: twohop.Link):
        return self.stock[link.sent] if link.sent < len(self.stock) else None

    # What you log shows in twohop inspect.
    def on_link_down(self, link: twohop.Link):
        self.node.log("stock", {"packets": len(self.stock), "after": link.peer.id})

    # There are also on_link_up(link), on_decoded(), on_leave(), and on_message(message, link) for what a peer gave to
    # link.send or node.broadcast. node.after and node.every are timers; node.count and node.observe, your measures.


# Change an option with --set protocol.options.hopLimit=3, or sweep it with --vary.
# Infostations send a fresh packet in every slot, unless you pass infostation=, a class with a next of its own.
twohop.run("starter", Vehicle, options={"hopLimit": {"default": 2, "min": 1, "whole": True}})
