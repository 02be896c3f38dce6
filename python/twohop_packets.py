"""What a node holds: packets, its buffer, and files."""

released = []
# Holds the number of the run in progress. A packet may outlive its run, and its handle then means nothing.
run_number = [0]


class Packet:
    """A packet that a node holds. The host frees it once the protocol has let go of it.

    Of one that the node has just made, what only the host can know is None: the file or generation that it draws."""

    __slots__ = ("_handle", "id", "hops", "arrived_at", "innovative", "block", "origin", "created_at", "file",
                 "generation", "header", "_blocks", "_is_out", "_original", "is_whole", "_run")

    def __init__(self, *values):
        self._is_out, self._original, self.is_whole = False, None, False
        self._run = run_number[0]
        for name, value in zip(self.__slots__, values):
            setattr(self, name, value)

    @property
    def blocks(self):
        if self.block is not None:
            return [self.block]
        if self._blocks is None:
            raise TypeError("blocks are told only of packets that arrive, and only with twohop.run(..., blocks=True)")
        return self._blocks

    @property
    def dropped(self):
        """A second copy stands for the first, and is dropped when that is."""
        return self._is_out and (self._original is None or self._original.dropped)

    def _checked_handle(self):
        if self._run != run_number[0]:
            raise TypeError("this packet is from an earlier run. Keep packets in the node's own object")
        return self._handle

    def __del__(self, release=released.append, run_number=run_number):
        if self._run == run_number[0]:
            release(self._handle)

    def __copy__(self, *_):
        return self

    __deepcopy__ = __copy__


class Buffer:
    """`size` and `used`, in bytes, and `packets`, the oldest first."""

    def __init__(self, node, size, policy):
        self._node, self.size, self.used, self.policy = node, size, 0, policy
        # By id, with their sizes; and by handle, those too that are about to go in or have just gone.
        self._held, self._known, self._gone = {}, {}, []

    @property
    def packets(self):
        return [packet for packet, _ in self._held.values()]

    def drop(self, packet):
        self._remove("drop", packet)

    def free(self, packet):
        self._remove("free", packet)

    def keep(self, packet):
        self._node._do("keep", packet=packet._checked_handle())
        self._known[packet._handle] = packet

    def _remove(self, action, packet):
        self._node._do(action, packet=packet._checked_handle())
        self._move(packet, 0)
        packet._original = None

    def _stand_in(self, packet):
        """Has a packet that is not in the buffer stand for the one with its id that is, if there is one."""
        packet._is_out, packet._original = True, self._held.get(packet.id, (None,))[0]

    def _move(self, packet, size):
        if size:
            self._held[packet.id] = (packet, size)
            self.used += size
            return
        if self._held.get(packet.id, (None,))[0] is packet:
            self.used -= self._held.pop(packet.id)[1]
        if not packet._is_out:
            self._stand_in(packet)
        self._gone.append(packet._handle)

    def _update(self, moves):
        for handle, size in moves:
            if handle in self._known:
                self._move(self._known[handle], size)

    def _forget(self):
        for handle in self._gone:
            self._known.pop(handle, None)
        self._gone.clear()


class Generation:
    def __init__(self, file, number, size):
        self._file, self.number, self.first = file, number, number * size
        self.blocks = min(size, file.blocks - self.first)
        self.rank, self.decoded = (self.blocks if file.is_own else 0), file.is_own

    def encode(self):
        file = self._file
        return file._node._make("encode", 0, None, file.id, self.number, file=file.number, generation=self.number)


class File:
    """As in docs/protocol-api.md. `for` is spelt `for_`."""

    def __init__(self, node, number, told):
        self._node, self.number, self._generation, self._generations = node, number, told["generation"], None
        self.id, self.size, self.blocks, self.field = told["id"], told["size"], told["blocks"], told["field"]
        self.popularity, self.created_at, self.expires_at = told["popularity"], told["createdAt"], told["expiresAt"]
        self.for_, self.is_for_any, self.is_message = tuple(told["for"]), told["isForAny"], told["isMessage"]
        self.is_own, self.wanted = number in node._has, number in node._wants
        self.rank, self.decoded = (self.blocks if self.is_own else 0), self.is_own

    @property
    def generations(self):
        if self._generations is None:
            count = -(-self.blocks // self._generation)
            self._generations = tuple(Generation(self, number, self._generation) for number in range(count))
        return self._generations

    def encode(self):
        generation = 0 if self._generation == self.blocks else None
        return self._node._make("encode", 0, None, self.id, generation, file=self.number)

    def block(self, index):
        return self._node._make("block", 0, index, self.id, index // self._generation, file=self.number, index=index)

    def whole(self):
        packet = self._node._make("whole", 0, None, self.id, 0, file=self.number)
        packet.is_whole = True
        return packet
