// Refuses a valid scenario that cannot be run: its file is missing, or it is past a limit.

import { accessSync, constants, existsSync, statSync } from "node:fs";
import { causeOf } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import type { FileLayout } from "../coding/code.js";
import { packetSize } from "../coding/packet-size.js";
import { filesNamedBy, isFolder } from "../system/paths.js";
import { contentLayout } from "./content.js";
import { highwaySpan, longestTrip } from "./highway-span.js";
import {
  type Complain,
  type HighwayScenario,
  isProtocolFile,
  isTraced,
  type Scenario,
  type TraceScenario,
} from "./scenario.js";

function whyUnusable(file: string, mostBytes: number = LIMITS.contentBytes): string | undefined {
  try {
    accessSync(file, constants.R_OK);
    const status = statSync(file);
    if (!status.isFile()) return "it is not a regular file";
    if (status.size === 0) return "it is empty";
    return status.size > mostBytes ? `it is over the limit of ${mostBytes / 2 ** 20} MiB` : undefined;
  } catch (error) {
    return causeOf(error);
  }
}

/** The largest block size below this layout's at which a packet fits an 802.11 frame. Smaller blocks lengthen the vector. */
function largestBlock(layout: FileLayout): number | undefined {
  for (let blockSize = Math.min(layout.blockSize, LIMITS.frameBytes); blockSize > 0; blockSize--) {
    if (packetSize({ ...layout, blockSize, blocks: Math.ceil(layout.size / blockSize) }) <= LIMITS.frameBytes)
      return blockSize;
  }
  return undefined;
}

function checkContent({ content, radio }: Scenario, complain: Complain): void {
  if ("file" in content) {
    const cause = whyUnusable(content.file);
    if (cause !== undefined) {
      complain(["content", "file"], `cannot use ${content.file}: ${cause}`);
      return;
    }
  }
  const layout = contentLayout(content);
  if (layout.blocks > LIMITS.blocks) {
    const least = Math.ceil(layout.size / LIMITS.blocks);
    complain(
      ["content", "blockSize"],
      `cuts the content into ${layout.blocks} blocks, and the limit is ${LIMITS.blocks}. Use at least ${least} B`,
    );
  } else if (radio.channel === "802.11p" && packetSize(layout) > LIMITS.frameBytes) {
    const size = `makes packets of ${packetSize(layout)} B with header and vector, and an 802.11 frame holds ${LIMITS.frameBytes}`;
    const fits = largestBlock(layout);
    complain(
      ["content", "blockSize"],
      `${size}. ${fits ? `Use at most ${fits} B` : "Use content.code: lt, whose vectors are short"}`,
    );
  } else if ("bitRate" in radio && radio.bitRate / (8 * packetSize(layout)) > LIMITS.packetRate) {
    complain(["radio", "bitRate"], `gives over ${LIMITS.packetRate} packets a second, which is the limit`);
  }
}

function checkTrace({ traffic: { trace } }: TraceScenario, complain: Complain): void {
  const named = [trace.file].flat().map((path) => ({ key: "file", path }));
  for (const { key, path } of trace.activity === undefined
    ? named
    : [...named, { key: "activity", path: trace.activity }]) {
    const isMany = key === "file" && (isFolder(path) || (!existsSync(path) && /[*?[{]/.test(path)));
    const none = isFolder(path) ? "the folder holds no file" : "no file matches this pattern";
    const cause = isMany ? (filesNamedBy(path).length > 0 ? undefined : none) : whyUnusable(path, Infinity);
    // Of many vehicles' files, some are empty.
    if (cause !== undefined && !(cause === "it is empty" && named.length > 1))
      complain(["traffic", "trace", key], `cannot use ${path}: ${cause}`);
  }
}

function checkTraffic(scenario: HighwayScenario, complain: Complain): void {
  const { traffic, duration, road, step } = scenario;
  const { start, end } = highwaySpan(scenario);
  const vehicles = "rate" in traffic ? traffic.rate * (duration + 2 * longestTrip(traffic, road)) : 0;
  if (Math.max(-start, end) > 2 * LIMITS.seconds) {
    complain(
      ["traffic"],
      `some trip lasts beyond ${2 * LIMITS.seconds} s. Raise the lowest speed, or shorten the road`,
    );
  } else if (vehicles > LIMITS.vehicles) {
    complain(
      ["traffic", "rate"],
      `brings about ${Math.round(vehicles)} vehicles, and the limit is ${LIMITS.vehicles}. Lower it, or the duration`,
    );
  } else if ((end - start) / step > LIMITS.steps) {
    complain(["step"], `cuts the run into more than ${LIMITS.steps} steps, which is the limit. Use a longer one`);
  }
}

function checkProtocol({ protocol }: Scenario, complain: Complain): void {
  for (const [index, path] of protocol.files?.entries() ?? []) {
    if (filesNamedBy(path).length === 0) complain(["protocol", "files", index], `there is no file at ${path}`);
  }
  if ("command" in protocol) {
    if (!existsSync(protocol.folder)) complain(["protocol", "folder"], `there is no folder ${protocol.folder}`);
  } else if (isProtocolFile(protocol.name)) {
    const script = /\.[cm]?[jt]s$/.test(protocol.name);
    const cause =
      whyUnusable(protocol.name) ??
      (script ? undefined : "it is not .ts, .js or .py. Other languages need protocol: {command: ...}");
    if (cause !== undefined) complain(["protocol"], `cannot use ${protocol.name}: ${cause}`);
  }
}

export function checkFeasibility(scenario: Scenario, complain: Complain): void {
  checkProtocol(scenario, complain);
  checkContent(scenario, complain);
  if (isTraced(scenario)) checkTrace(scenario, complain);
  else checkTraffic(scenario, complain);
}
