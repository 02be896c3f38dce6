import { InputError } from "../../base/errors.js";
import { type Run, readLog } from "../folder/read-run.js";
import { assertNode, nodesOf } from "./node-history.js";

export interface PacketJourney {
  id: number;
  origin: string;
  vector: string;
  file?: string;
  generation?: number;
  /** How many blocks the vector names. */
  degree: number;
  crc32: number | null;
  /** In time order. `rank` is the receiver's, afterwards. */
  deliveries: {
    t: number;
    from: string;
    to: string;
    hops: number;
    use: "innovative" | "redundant" | "after decoding" | "to pass on";
    rank: number;
  }[];
}

function degreeOf(vector: string, field = 2): number {
  if (field === 256) return Buffer.from(vector, "hex").filter((factor) => factor !== 0).length;
  return [...vector].reduce((sum, digit) => sum + Number.parseInt(digit, 16).toString(2).replaceAll("0", "").length, 0);
}

/** Follows a packet through every node's log. If a `node` is named, it must be one that had the packet. */
export async function packetJourney(run: Run, id: number, node?: string): Promise<PacketJourney> {
  if (run.execution.log !== "packets") {
    throw new InputError(
      `${run.folder}: did not log packets. Run ${run.folder}/scenario.yaml again with --log packets`,
    );
  }
  if (node !== undefined) assertNode(run, node);
  const deliveries: PacketJourney["deliveries"] = [];
  let content: Pick<PacketJourney, "vector" | "crc32" | "file" | "generation"> | undefined;
  const decodedAt = new Map(run.vehicles().map((row) => [row.id, row.decodedAt]));
  for (const row of run.downloads()) decodedAt.set(`${row.vehicle}\n${row.file}`, row.decodedAt);
  for (const to of nodesOf(run)) {
    for await (const entry of readLog(run.folder, to, (line) => line.includes(`"id":${id},`))) {
      if (entry.event !== "packet" || entry.id !== id) continue;
      const { t, from, hops, innovative, rank, vector, crc32, file, generation, wanted = true } = entry;
      const isLate = t >= (decodedAt.get(file === undefined ? to : `${to}\n${file}`) ?? Infinity);
      const use = !wanted ? "to pass on" : innovative ? "innovative" : isLate ? "after decoding" : "redundant";
      deliveries.push({ t, from, to, hops, use, rank });
      content = { vector, crc32, ...(file !== undefined && { file }), ...(generation !== undefined && { generation }) };
    }
  }
  if (!content)
    throw new InputError(`${run.folder}: no vehicle received packet ${id}. The ids are in the logs under nodes/`);
  if (node !== undefined && !deliveries.some(({ from, to }) => from === node || to === node)) {
    throw new InputError(`${run.folder}: ${node} never had packet ${id}`);
  }
  deliveries.sort((one, other) => one.t - other.t);
  return {
    id,
    origin: deliveries[0].from,
    ...content,
    degree: degreeOf(content.vector, run.summary.content.field),
    deliveries,
  };
}
