// Studies of routers, beside The ONE: one on recorded contacts, and one in a city.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { count } from "../src/base/numbers.js";
import { installedPath } from "../src/system/installation.js";
import type { Row } from "./row.js";
import { type OneTiming, settingsText, THE_ONE_IS_MISSING, timedOne } from "./the-one.js";
import { megabytes, type Timing, timed, writtenScenario } from "./timing.js";

const ROUTERS_OF_THE_ONE = {
  "spray-and-wait": "SprayAndWaitRouter",
  epidemic: "EpidemicRouter",
  prophet: "ProphetRouter",
};

const shown = (seconds: number, delivered = 0): string => `${seconds.toFixed(1)} s, ${count(delivered)} delivered`;

function besideTheOne(work: string, { seconds, summary }: Timing, theirs: OneTiming | undefined, atMost: number): Row {
  const peer = theirs ? `The ONE ${shown(theirs.seconds, theirs.delivered)}` : THE_ONE_IS_MISSING;
  return {
    work,
    detail: `${shown(seconds, summary.messages?.delivered)}; ${peer}`,
    value: theirs && seconds / theirs.seconds,
    unit: "x The ONE's",
    target: { atMost },
  };
}

function memoryRow({ memory }: Timing): Row {
  return { work: "  its memory", detail: megabytes(memory), value: memory / 1e9, unit: "GB", target: { atMost: 2 } };
}

/** The nodes stand out of each other's range, so that they have the links of the events and no others. */
const settingsFor = (events: string): string =>
  settingsText({
    "Scenario.name": "messages",
    "Scenario.endTime": 7200,
    "Scenario.updateInterval": 0.1,
    "Scenario.simulateConnections": "false",
    "Scenario.nrofHostGroups": 1,
    "radio.type": "SimpleBroadcastInterface",
    "radio.transmitSpeed": "250k",
    "radio.transmitRange": 1,
    "Group.groupID": "n",
    "Group.nrofHosts": 200,
    "Group.movementModel": "StationaryMovement",
    "Group.nodeLocation": "0, 0",
    "Group.nrofInterfaces": 1,
    "Group.interface1": "radio",
    "Group.bufferSize": "5M",
    "Group.msgTtl": 60,
    "Group.sendQueue": 2,
    "MovementModel.worldSize": "10, 10",
    "SprayAndWaitRouter.nrofCopies": 6,
    "SprayAndWaitRouter.binaryMode": "true",
    "Events.nrof": 1,
    "Events1.filePath": events,
    "Report.nrofReports": 1,
    "Report.report1": "MessageStatsReport",
  });

export function messageRows(folder: string): Row[] {
  const events = join(folder, "events.txt");
  const settings = join(folder, "messages.txt");
  writeFileSync(events, gunzipSync(readFileSync(installedPath("bench", "peers", "the-one-big.txt.gz"))));
  writeFileSync(settings, settingsFor(events));
  const scenario = writtenScenario(folder, "messages.json", {
    traffic: { trace: events },
    radio: { channel: "exclusive", control: "free", bitRate: "2 Mb/s" },
    groups: { default: { buffer: "5 MB" } },
    content: { files: events, ttl: "60 min" },
  });
  return (["spray-and-wait", "epidemic"] as const).flatMap((router) => {
    const theirs = timedOne(folder, settings, { "Group.router": ROUTERS_OF_THE_ONE[router] });
    const own = timed(folder, [scenario, "--protocol", router, "--no-payload"]);
    return [besideTheOne(`1,000 messages, ${router}`, own, theirs, 1), memoryRow(own)];
  });
}

function cityRun(folder: string, router: string, ...flags: string[]): Timing {
  return timed(folder, [installedPath("scenarios", "one", "city.yaml"), "--set", `protocol.name=${router}`, ...flags]);
}

export function cityRows(folder: string): Row[] {
  const settings = installedPath("scenarios", "one", "city.txt");
  return Object.entries(ROUTERS_OF_THE_ONE).flatMap(([router, theirRouter]): Row[] => {
    const theirs = timedOne(folder, settings, { "Group.router": theirRouter });
    const bare = cityRun(folder, router, "--no-payload");
    const verified = cityRun(folder, router);
    const rows = [
      besideTheOne(`city, ${router}`, bare, theirs, 1),
      besideTheOne("  with every payload verified", verified, theirs, 3),
      memoryRow(verified),
    ];
    if (router !== "epidemic") return rows;
    const many = cityRun(folder, router, "--no-payload", "--set", "content.messages.every=[2.5, 3.4]");
    const tenfold: Row = {
      work: "  ten times the messages",
      detail: `${many.seconds.toFixed(1)} s for ${count(many.summary.messages?.created ?? 0)}, in ${megabytes(many.memory)}`,
      value: many.seconds / bare.seconds,
      unit: "x the time",
      target: { atMost: 12 },
    };
    return [...rows, tenfold];
  });
}
