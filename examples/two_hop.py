"""Two-hop as a program of its own. docs/program-messages.md describes the messages.

    twohop run three-cars --set 'protocol={command: python3 two_hop.py}'

It needs pyzmq and msgpack: on Debian, python3-zmq and python3-msgpack.
"""

import os

import msgpack
import zmq

socket = zmq.Context().socket(zmq.PAIR)
socket.connect(os.environ["TWOHOP_ADDRESS"])
socket.send(msgpack.packb({"version": 1, "name": "two-hop", "options": {}}))

direct = {}  # for each vehicle, the ids of the packets that it got from infostations

while True:
    request = msgpack.unpackb(socket.recv())
    for event in request["events"]:
        if event["type"] == "node":
            direct[event["node"]] = []
        elif event["type"] == "packet" and event["hops"] == 1:
            direct[event["node"]].append(event["id"])
        elif event["type"] == "forget":
            del direct[event["node"]]
    send = [
        {"link": slots["link"], "packets": direct[slots["node"]][slots["sent"] : slots["sent"] + slots["count"]]}
        for slots in request["slots"]
    ]
    socket.send(msgpack.packb({"send": send}))
