// What a run will ask of the machine, judged before it starts.

import { totalmem } from "node:os";
import { sumOf } from "../../src/base/arithmetic.js";
import { InputError } from "../../src/base/errors.js";
import { LIMITS } from "../../src/base/limits.js";
import { bytes, counted } from "../../src/base/numbers.js";
import { codeOf } from "../../src/coding/codes.js";
import { generationOf } from "../../src/coding/generations.js";
import { Form } from "../../src/coding/vector.js";
import type { Mobility } from "../../src/mobility/mobility.js";
import { airInterface } from "../../src/radio/channels.js";
import { CHANNEL_RULES } from "../../src/scenario/channel-rules.js";
import { contentLayout, type FileSpec, fileSpecs, isMadeOnDemand, isPooled } from "../../src/scenario/files/content.js";
import type { LoadedScenario } from "../../src/scenario/loading/load.js";
import { isGenerated, isHighway, type Scenario } from "../../src/scenario/scenario.js";
import { predictFor } from "../../src/theory/predict.js";
import type { Processes } from "./placement.js";

// Bytes.
const A_PROCESS = 100e6;
const A_VEHICLE = 20e3;
/** What a packet takes in memory beside its own bytes. */
export const PACKET_BOOKKEEPING = 400;

interface Arrangement {
  processes: Processes;
  payloads: boolean;
  abreast?: number;
  remote?: { hosts: number };
}

/** A file's last block is padded to the block size, and a host holds the padding too. */
function assertLittlePadding({ scenario, refuse }: LoadedScenario): void {
  const { content, radio } = scenario;
  const isSentWhole = CHANNEL_RULES[radio.channel].hasTurns;
  const isHeld = (file: FileSpec): boolean =>
    !(isSentWhole && isMadeOnDemand(file, scenario)) && !isPooled(file, scenario);
  const files = fileSpecs(content).filter(isHeld);
  const padded = sumOf(files, ({ blocks }) => blocks) * content.blockSize;
  if (padded <= LIMITS.paddedBytes) return;
  const size = sumOf(files, (file) => file.size);
  const message =
    `the ${counted(files.length, "file")} have ${bytes(size)} together, but take ${bytes(padded)} once each is padded to ` +
    `whole blocks. The limit with payloads is ${bytes(LIMITS.paddedBytes)}. Use blocks no larger than the files, or --no-payload`;
  throw refuse([{ path: ["content", "blockSize"], message }]);
}

export function assertPractical(loaded: LoadedScenario, payloads: boolean): void {
  if (payloads) assertLittlePadding(loaded);
  const { scenario, refuse } = loaded;
  const { blocks, code } = generationOf(contentLayout(scenario.content), 0);
  if (codeOf(code).form !== Form.bitmap || blocks <= LIMITS.uniformBlocks) return;
  const message =
    `the ${codeOf(code).title} code is impractical at ${blocks} blocks: each vehicle would eliminate a dense matrix of ` +
    `${Math.round(blocks ** 2 / 8 / 2 ** 20)} MiB. Use lt, a generation, or a content.blockSize that gives at most ${LIMITS.uniformBlocks}`;
  throw refuse([{ path: ["content", "code"], message }]);
}

export function assertFewEnough(processes: Processes, mobility: Mobility): void {
  const nodes = processes === "per-node" ? mobility.infostations + mobility.mostVehicles() : 0;
  if (nodes <= LIMITS.processes) return;
  throw new InputError(
    `--processes per-node: ${nodes} nodes are on the road at once, and the limit is ${LIMITS.processes}. Give a number`,
  );
}

/** A rough figure in bytes, for `crowd` vehicles at once. Each holds its stock, and up to K packets more. */
function memoryNeeded(scenario: Scenario, crowd: number, { processes, payloads }: Arrangement): number {
  const file = contentLayout(scenario.content);
  const { packetSize, packetRate } = airInterface(scenario.radio, [file]);
  const stock = isHighway(scenario) ? (packetRate * scenario.radio.range) / scenario.road.rampSpeed : 0;
  const trips = predictFor(scenario)?.classes.map(({ packetsPerTrip }) => packetsPerTrip) ?? [Infinity];
  const packets = stock + Math.min(file.blocks, Math.max(...trips));
  const aPacket = packetSize - (payloads ? 0 : file.blockSize) + PACKET_BOOKKEEPING;
  const hosts = processes === "per-node" ? crowd : processes;
  // A host that solves has the source, the payloads and the solution.
  return (
    (hosts + 1) * A_PROCESS +
    (payloads ? 3 * Math.min(hosts, crowd) * file.size : 0) +
    crowd * (A_VEHICLE + packets * aPacket)
  );
}

export function memoryWarning(scenario: Scenario, crowd: number, arrangement: Arrangement): string[] {
  const { abreast = 1, remote } = arrangement;
  const needed = abreast * memoryNeeded(scenario, crowd, arrangement);
  const present = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  // The memory of other machines is not known.
  if (remote || needed < present) return [];
  const [need, have] = [needed, present].map((bytes) => `${(bytes / 1e9).toFixed(1)} GB`);
  return [
    `This may need about ${need} of memory, for ${Math.round(crowd)} vehicles at once${abreast > 1 ? ` in each of ${abreast} runs` : ""}, and the machine has ${have}. ` +
      `Try --no-payload, fewer --processes, or a lower ${isGenerated(scenario) ? "traffic.count" : "traffic.rate, road.length"} or content.size`,
  ];
}
