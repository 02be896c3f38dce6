// Ten days have 8,640 million steps of 0.1 ms. These runs end only because they jump over the steps that have no work.
import { expect, it } from "vitest";
import { emulate, logOf, resultsOf } from "../../support/twohop.js";

const DAY = 86_400;

/** a gets a packet from S, greets c on the fifth day, and meets b on the tenth. c and d are linked throughout. */
const FILES = {
  "contacts.csv": `a,b,start,end\nS,a,0,0.05\na,c,0,${6 * DAY}\nc,d,0,${10 * DAY}\na,b,${10 * DAY},${10 * DAY + 1}\n`,
  "greeter.mjs": `export default {
    name: "greeter",
    vehicle(node) {
      if (node.id === "a") node.after(${5 * DAY}, () => node.broadcast("hello"));
      return {
        onMessage(message) {
          node.log(message);
          if (node.id === "c") node.broadcast("passed on");
        },
      };
    },
    infostation: (node) => ({ next: (link) => (link.sent === 0 ? node.encode() : undefined) }),
  };`,
};

const scenarioOn = (radio, protocol = "greeter.mjs") => ({
  step: "0.1 ms",
  traffic: { trace: "contacts.csv" },
  road: { infostations: ["S"] },
  radio,
  content: { size: "10 KiB" },
  protocol,
});

const starvedOn = async (run, node, peer) =>
  (await logOf(run, node)).find((entry) => entry.event === "link-down" && entry.peer === peer).starved;

// A frame of 1,038 bytes at 6 Mb/s takes 1,480 µs, its acknowledgement 96, DIFS 58 and 7.5 idle slots 97.5.
const SHARED_SLOT = 1731.5e-6;

it.each([
  ["ideal", { packetRate: 50 }, 25 * 10 * DAY, 1],
  // For six days, the two links of c take turns. Each slot's end is rounded by up to 6e-11 s, which adds up to 13 slots.
  ["shared", { bitRate: "6 Mb/s" }, ((6 / 2 + 4) * DAY) / SHARED_SLOT, 13 + 2],
  ["802.11p", {}, 1 + 10 * DAY * 1e4, 0],
])("jumps over idle steps on the %s channel, on one host and on three", async (channel, rate, slots, slack) => {
  const scenario = scenarioOn({ channel, ...rate });
  const [one, three] = await Promise.all(["1", "3"].map((count) => emulate(scenario, ["--processes", count], FILES)));
  expect(resultsOf(three)).toEqual(resultsOf(one));
  expect(one.summary.packets.delivered).toBe(1);
  const [{ t, name }] = (await logOf(one, "d")).filter(({ event }) => event === "log");
  expect(name).toBe("passed on");
  expect(t).toBeGreaterThan(5 * DAY);
  expect(t).toBeLessThan(5 * DAY + 0.003);
  // The beacon of c takes the place of a slot or two.
  expect(Math.abs((await starvedOn(one, "c", "d")) - slots)).toBeLessThanOrEqual(slack);
});

it("jumps in the pipeline too, and fires the timers that fall between two links", async () => {
  const files = {
    "contacts.csv": `a,b,start,end\nS,a,0,1\na,b,${10 * DAY},${10 * DAY + 1}\n`,
    "daily.mjs": `export default {
      name: "daily",
      openLoop: true,
      vehicle: (node) => (node.every(${DAY}, () => node.count("days")), {}),
    };`,
  };
  const run = await emulate(scenarioOn({ packetRate: 50 }, "daily.mjs"), ["--processes", "2"], files);
  expect(run.summary.packets.delivered).toBe(50);
  expect(run.vehicles().find(({ id }) => id === "a")["metric.days"]).toBe(10);
});
