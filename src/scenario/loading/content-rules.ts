// Refuses content that cannot be run: a file is missing, or it is past a limit, or groups ask for what it lacks.

import { sumOf } from "../../base/arithmetic.js";
import { LIMITS } from "../../base/limits.js";
import { suggestion } from "../../base/suggestion.js";
import type { FileLayout } from "../../coding/code.js";
import { generationOf } from "../../coding/generations.js";
import { packetSize } from "../../coding/packet-size.js";
import { whyUnusable } from "../../system/paths.js";
import { CHANNEL_RULES } from "../channel-rules.js";
import { contentLayout, type FileSpec, fileSpecs, isMadeOnDemand } from "../files/content.js";
import type { Complain, KeyPath } from "../problems.js";
import type { Content, Scenario } from "../scenario.js";
import { radiosOf } from "../scenario.js";
import { checkNetwork } from "./network-rules.js";

/** The largest block size below this layout's at which a packet fits a frame. Smaller blocks lengthen the vector. */
function largestBlock(layout: FileLayout, frameBytes: number): number | undefined {
  for (let blockSize = Math.min(layout.blockSize, frameBytes); blockSize > 0; blockSize--) {
    if (packetSize({ ...layout, blockSize, blocks: Math.ceil(layout.size / blockSize) }) <= frameBytes)
      return blockSize;
  }
  return undefined;
}

function checkLayout(scenario: Scenario, complain: Complain): void {
  const { content, radio } = scenario;
  const layout = contentLayout(content);
  const { code, blocks } = generationOf(layout, 0);
  const mostPacketBytes = Math.min(...radiosOf(scenario).map(({ channel }) => CHANNEL_RULES[channel].mostPacketBytes));
  const degree = Math.max(
    0,
    ...Object.keys((code.name === "lt" && code.degrees) || {})
      .slice(-1)
      .map(Number),
  );
  if (degree > blocks)
    complain(["content", "code", "degrees"], `has the degree ${degree}, and only ${blocks} blocks are coded together`);
  if (code.field === 256 && blocks > LIMITS.blocks256) {
    complain(
      ["content", "code", code.generation === undefined ? "field" : "generation"],
      `codes ${blocks} blocks together over GF(256), and the limit is ${LIMITS.blocks256}. Use a generation such as 64`,
    );
  } else if (layout.blocks > LIMITS.blocks) {
    const least = Math.ceil(layout.size / LIMITS.blocks);
    complain(
      ["content", "blockSize"],
      `cuts the content into ${layout.blocks} blocks, and the limit is ${LIMITS.blocks}. Use at least ${least} B`,
    );
  } else if (packetSize(layout) > mostPacketBytes) {
    const size = `makes packets of ${packetSize(layout)} B with header and vector, and an 802.11 frame holds ${mostPacketBytes}`;
    const fits = largestBlock(layout, mostPacketBytes);
    complain(
      ["content", "blockSize"],
      `${size}. ${fits ? `Use at most ${fits} B` : "Use content.code: lt, or a generation, to shorten the vector"}`,
    );
  } else if ("bitRate" in radio && radio.bitRate / (8 * packetSize(layout)) > LIMITS.packetRate) {
    complain(["radio", "bitRate"], `gives over ${LIMITS.packetRate} packets a second, which is the limit`);
  }
}

function realFiles(content: Content): [KeyPath, string][] {
  if ("file" in content) return [[["content", "file"], content.file]];
  if (!("files" in content)) return [];
  if (typeof content.files === "string") return [[["content", "files"], content.files]];
  return (Array.isArray(content.files) ? content.files : []).flatMap((one, index): [KeyPath, string][] =>
    "file" in one ? [[["content", "files", index, "file"], one.file]] : [],
  );
}

function checkGroups({ groups = {}, content }: Scenario, files: readonly FileSpec[], complain: Complain): void {
  const byId = new Map(files.map((file) => [file.id, file]));
  const drawable = files.filter((file) => !file.for && file.popularity > 0).length;
  const packet = packetSize(contentLayout(content));
  for (const [name, { wants, buffer }] of Object.entries(groups)) {
    const path = ["groups", name, "wants"];
    if (typeof wants === "number" && wants > drawable)
      complain(path, `is ${wants} files, and there are only ${drawable} to draw from`);
    for (const [index, id] of Array.isArray(wants) ? wants.entries() : []) {
      if (!byId.has(id)) complain([...path, index], `no file is called "${id}". ${suggestion(id, [...byId.keys()])}`);
      else if (byId.get(id)?.for)
        complain([...path, index], `the for list of "${id}" says who wants it. Add ${name} there`);
    }
    if (buffer && buffer.size < packet)
      complain(
        ["groups", name, "buffer"],
        `${buffer.size} B is smaller than a packet, which has ${packet} B with its header and vector`,
      );
  }
}

export function checkContent(scenario: Scenario, complain: Complain): void {
  const unusable = realFiles(scenario.content).filter(([path, file]) => {
    const cause = whyUnusable(file, LIMITS.contentBytes);
    if (cause !== undefined) complain(path, `cannot use ${file}: ${cause}`);
    return cause !== undefined;
  });
  if (unusable.length > 0) return;
  const files = fileSpecs(scenario.content);
  const ids = new Set<string>();
  for (const { id, blame } of files) {
    const { path, message } = blame("id", `another file is already called "${id}"`);
    if (ids.size === ids.add(id).size) complain(path, message);
  }
  const total = sumOf(files, (file) => (isMadeOnDemand(file, scenario) ? 0 : file.size));
  if (total > LIMITS.contentBytes)
    complain(
      ["content", "files"],
      `have ${Math.ceil(total / 2 ** 20)} MiB together, and the limit is ${LIMITS.contentBytes / 2 ** 20}`,
    );
  checkLayout(scenario, complain);
  checkGroups(scenario, files, complain);
  checkNetwork(scenario, files, complain);
}
