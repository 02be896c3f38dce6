// Slotted 1-persistence flooding. One vehicle raises an alert, and those that are furthest from a sender repeat it first.
const SLOT_SECONDS = 0.005;
const SLOTS = 5;
const RANGE = 250;
/** Metres from the alert's origin, beyond which it is not passed on. */
const SCOPE = 600;

const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);

export default {
  name: "flood",
  vehicle(node) {
    let timesHeard = 0;
    const repeat = (alert) =>
      node.broadcast({ ...alert, sender: node.position, hops: alert.hops + 1, padding: new Uint8Array(200) });
    if (node.id === "n0") {
      node.after(61.0137 - node.time, () => {
        timesHeard++;
        repeat({ raisedAt: node.time, origin: node.position, hops: 0 });
      });
    }
    return {
      onMessage(alert) {
        if (++timesHeard > 1 || distance(node.position, alert.origin) > SCOPE) return;
        node.observe("latency", node.time - alert.raisedAt);
        const share = Math.min(1, distance(node.position, alert.sender) / RANGE);
        node.after(SLOT_SECONDS * Math.floor(SLOTS * (1 - share)), () => timesHeard > 1 || repeat(alert));
      },
    };
  },
};
