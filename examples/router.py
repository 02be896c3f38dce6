# A router makes a few decisions about whole messages. twohop swaps the summaries, makes room and does the counting.
# This one is binary Spray and Wait: each message has a few copies, and a relay gets half of those that the sender has.
import twohop


# There is one for each node. Keep its state in self, and use self.node.random(), never the module random.
class SprayAndWait(twohop.Router):
    # message.data is yours, and travels with the message.
    def on_created(self, message: twohop.Message) -> None:
        message.data = self.node.options.copies

    # A message for the peer always goes. This is asked about the others.
    def forwards(self, message: twohop.Message, link: twohop.Link) -> bool:
        return bool(message.data > 1)

    def data_for(self, message: twohop.Message, link: twohop.Link) -> int:
        return int(message.data // 2)

    # Only a transfer that has ended takes copies away.
    def on_sent(self, message: twohop.Message, link: twohop.Link) -> None:
        if not message.is_for(link):
            message.data -= message.data // 2

    # There are also priority, accepts, victim, summary, on_summary, on_received and on_aborted: see docs/routers.md.


# Change an option with --set protocol.options.copies=8, or sweep it with --vary.
twohop.run_router("starter", SprayAndWait, options={"copies": 6})
