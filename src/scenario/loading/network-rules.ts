// Refuses requests, caches and wires that cannot work.
import { LIMITS } from "../../base/limits.js";
import { bytes, count } from "../../base/numbers.js";
import { packetSize } from "../../coding/packet-size.js";
import { whyUnusable } from "../../system/paths.js";
import { contentLayout, type FileSpec } from "../files/content.js";
import type { Complain } from "../problems.js";
import {
  groupsOf,
  isHighway,
  isOnDemand,
  protocolsOf,
  radioKey,
  radioNamesOf,
  requestsOf,
  type Scenario,
} from "../scenario.js";
import { hasMesh, wiresOf } from "../wires.js";

/** The built-ins that cannot run where vehicles ask infostations for files, each with the reason. */
const NOT_ON_DEMAND: Record<string, string> = {
  cartorrent: "asks for blocks by its own rules, from peers that say in advance what they have",
};

function checkCache({ infostations = {} }: Scenario, atServer: readonly FileSpec[], complain: Complain): void {
  const { cache, backhaul } = infostations;
  if (!cache) return;
  const smallest = atServer.reduce((least, { size }) => Math.min(least, size), Infinity);
  if (!backhaul) {
    complain(
      ["infostations", "cache"],
      "needs infostations.backhaul to fill it. Without a backhaul, every infostation has every file",
    );
  } else if (cache.size > 0 && cache.size < smallest && atServer.length > 0) {
    complain(
      ["infostations", "cache", "size"],
      `${bytes(cache.size)} is smaller than every file. The smallest has ${bytes(smallest)}. For no cache, write 0`,
    );
  }
}

function checkWires(scenario: Scenario, complain: Complain): void {
  const packetBits = 8 * packetSize(contentLayout(scenario.content));
  for (const { name, path, bitRate } of wiresOf(scenario)) {
    if (radioNamesOf(scenario).includes(name))
      complain(radioKey(name), `this name is taken by ${path.join(".")}. Give the radio another`);
    if (bitRate / packetBits > 100 * LIMITS.packetRate)
      complain(
        [...path, "bitRate"],
        `gives over ${count(100 * LIMITS.packetRate)} packets a second, which is the limit`,
      );
  }
  const infostations = scenario.infostations?.at?.count ?? scenario.road.infostations.length;
  if (hasMesh(scenario) && infostations > LIMITS.meshedInfostations) {
    complain(
      ["infostations", "backhaul"],
      `links ${count(infostations)} infostations to each other, and the limit is ${LIMITS.meshedInfostations}. Set mesh: false`,
    );
  }
  if (scenario.infostations?.backhaul && infostations === 0 && isHighway(scenario))
    complain(["infostations", "backhaul"], "there is no infostation for it to reach. Set infostations.at");
  for (const [name, { cellular }] of Object.entries(groupsOf(scenario)))
    if (cellular && !scenario.cellular) complain(["groups", name, "cellular"], "needs the scenario's key cellular");
}

function checkRequests(scenario: Scenario, files: readonly FileSpec[], complain: Complain): void {
  const canBeDrawn = files.some((file) => !file.for && file.popularity > 0);
  const groups = Object.values(groupsOf(scenario));
  for (const { requests, path, group } of requestsOf(scenario)) {
    if (typeof requests === "string") {
      const cause = whyUnusable(requests, LIMITS.requestListBytes);
      if (cause !== undefined) complain(path, `cannot use ${requests}: ${cause}`);
    } else if (!canBeDrawn && requests.rate > 0) {
      complain(path, "there is no file to ask for. That needs one with a popularity above 0, and with no for");
    } else if (group === undefined && !groups.some((one) => one.wants === "requests" && one.requests === undefined)) {
      complain(path, "no group makes these, since each has wants or requests of its own. Give one wants: requests");
    }
  }
}

export function checkNetwork(scenario: Scenario, files: readonly FileSpec[], complain: Complain): void {
  const atServer = files.filter(({ source }) => source === undefined);
  checkCache(scenario, atServer, complain);
  checkWires(scenario, complain);
  checkRequests(scenario, files, complain);
  for (const { path } of atServer.length === 0 ? wiresOf(scenario) : [])
    complain(path, "the server would have no file. It has those that have no source");
  for (const { protocol, path } of isOnDemand(scenario) ? protocolsOf(scenario) : []) {
    if (!("name" in protocol && Object.hasOwn(NOT_ON_DEMAND, protocol.name))) continue;
    complain(path, `${protocol.name} cannot run with requests or a backhaul: it ${NOT_ON_DEMAND[protocol.name]}`);
  }
}
