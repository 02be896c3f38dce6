// A vehicle tells its peers what it still needs: whole files, or their generations.
import { type Behaviour, type File, IdSet, type Link, type Node } from "../../api/protocol.js";
import { batchedByMoment } from "./file-order.js";

/** A file's number times this, plus a generation's, names that generation. Whole files go by their numbers. */
export const A_FILE = 2 ** 16;

export interface WishMessage {
  /** The names of what the vehicle needs, as the runs of an `IdSet`. */
  needs?: number[];
  /** For each of those of which it has some packets: the name, and the rank that it still lacks. */
  lacks?: [number, number][];
  done?: number;
}

export type Part = Pick<File, "blocks" | "rank" | "decoded" | "encode">;

/** Gives a number to each thing that can be asked for, which is either a whole file or a generation. */
export interface Naming {
  namesOf(file: File): number[];
  nameOf(file: File, generation: number): number;
  fileOf(name: number): File;
  partOf(name: number): Part;
}

export function byFile(node: Node<unknown>): Naming {
  const fileOf = (name: number): File => node.file(name) as File;
  return { namesOf: ({ number }) => [number], nameOf: ({ number }) => number, fileOf, partOf: fileOf };
}

export function byGeneration(node: Node<unknown>): Naming {
  const fileOf = (name: number): File => node.file(Math.floor(name / A_FILE)) as File;
  const nameOf = ({ number }: File, generation: number): number => number * A_FILE + generation;
  return {
    namesOf: (file) => file.generations.map(({ number }) => nameOf(file, number)),
    nameOf,
    fileOf,
    partOf: (name) => fileOf(name).generations[name % A_FILE],
  };
}

export function runsOf(names: Iterable<number>): number[] {
  const set = new IdSet();
  for (const name of names) set.add(name);
  return set.toRuns();
}

export function* numbersIn(runs: readonly number[]): Generator<number> {
  for (let i = 0, number = 0; i < runs.length; i += 2) {
    number += runs[i];
    for (const end = number + runs[i + 1]; number < end; number++) yield number;
  }
}

/** A vehicle asks for the files that it wants. It asks for a `soleFile` even if it does not want it, to pass it on. */
export function wishes(node: Node<unknown>, { namesOf, nameOf, fileOf, partOf }: Naming, soleFile?: File): Behaviour {
  const needs = new Set<number>();
  const begun = new Set<number>();
  const links = new Set<Link>();
  // Where the node asks infostations for files by itself, they are told only of messages.
  const isLeftToNode = (link: Link): boolean => node.onDemand && link.peer.kind === "infostation";
  const namesFor = (link: Link, names: number[]): number[] =>
    isLeftToNode(link) ? names.filter((name) => fileOf(name).isMessage) : names;
  const tell = (names: number[], messageOf: (names: number[]) => WishMessage): void => {
    for (const link of links) {
      const told = namesFor(link, names);
      if (told.length > 0) link.send(messageOf(told));
    }
  };
  // Files that come together are asked for in one message. A peer would serve separate ones in the order of the list.
  const ask = batchedByMoment(node, (names: number[][]) => tell(names.flat(), (told) => ({ needs: runsOf(told) })));
  const add = (file: File): void => {
    const names = namesOf(file);
    for (const name of names) needs.add(name);
    if (links.size > 0) ask(names);
  };
  if (soleFile) add(soleFile);
  return {
    onFile: (file) => file !== soleFile && file.wanted && add(file),
    onLinkUp(link) {
      if (link.foreign) return;
      links.add(link);
      for (const name of needs) if (node.time >= fileOf(name).expiresAt) needs.delete(name);
      const names = namesFor(link, [...needs]);
      if (names.length === 0 && isLeftToNode(link)) return;
      const lacks = namesFor(link, [...begun]).flatMap((name) =>
        needs.has(name) ? [[name, partOf(name).blocks - partOf(name).rank]] : [],
      );
      link.send({ needs: runsOf(names), ...(lacks.length > 0 && { lacks }) });
    },
    onPacket(packet) {
      const file = node.file(packet.file) as File;
      const name = nameOf(file, packet.generation);
      if (!needs.has(name)) return;
      const part = partOf(name);
      begun.add(name);
      if (!(file.wanted ? part.decoded : part.rank === part.blocks)) return;
      needs.delete(name);
      begun.delete(name);
      tell([name], () => ({ done: name }));
    },
    onLinkDown: (link) => links.delete(link),
  };
}
