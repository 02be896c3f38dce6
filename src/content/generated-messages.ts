// Makes the messages of `content.messages`, each between nodes that are there at its time.
import { LIMITS } from "../base/limits.js";
import { count } from "../base/numbers.js";
import { type Random, randomStream } from "../base/random.js";
import { roundTime } from "../base/time.js";
import { boundsOf, drawFrom, drawIndex } from "../movement/parts/span.js";
import { addresseesOf, type FileSpec, fileSpecs, layoutOf } from "../scenario/files/content.js";
import type { LoadedScenario } from "../scenario/loading/load.js";
import type { Problem } from "../scenario/problems.js";
import { generatorsOf, isTraced, type MessageGenerator, type Scenario, usualTtlOf } from "../scenario/scenario.js";
import type { Names } from "./names.js";
import type { Identity, NodeDirectory } from "./node-directory.js";

/** Draws among those of some nodes that are there. It must be asked in order of time. */
class Candidates {
  /** The latest to start comes first. */
  readonly #later: Identity[];
  /** A node that has left stays in this list until it is drawn. */
  readonly #started: Identity[] = [];

  constructor(nodes: readonly Identity[]) {
    this.#later = nodes.toSorted((one, other) => one.start - other.start).reverse();
  }

  draw(time: number, random: Random, except?: Identity): Identity | undefined {
    const started = this.#started;
    while ((this.#later.at(-1)?.start ?? Infinity) <= time) started.push(this.#later.pop() as Identity);
    while (started.length > 1 || (started.length === 1 && started[0] !== except)) {
      const place = drawIndex(started.length, random);
      const node = started[place];
      if ((node.leave ?? Infinity) >= time && node !== except) return node;
      if (node === except) continue;
      started[place] = started[started.length - 1];
      started.pop();
    }
    return undefined;
  }
}

/** A moment at which a message is due. It has no `source` if that is to be drawn. */
interface Occasion {
  time: number;
  source?: Identity;
}

function gapOf(generator: MessageGenerator, random: Random): number {
  return "rate" in generator ? -Math.log(random.double()) / generator.rate : drawFrom(generator.every, random);
}

/** A trace lasts for as long as it has vehicles, and so does a list of them. */
function usualSpan(scenario: Scenario, { all, lastLeave }: NodeDirectory): [start: number, end: number] {
  if (isTraced(scenario)) return [all.reduce((first, { start }) => Math.min(first, start), Infinity), lastLeave];
  return [0, "vehicles" in scenario.traffic ? lastLeave : scenario.duration];
}

class Generation {
  readonly #scenario: Scenario;
  readonly #generator: MessageGenerator;
  readonly #index: number;
  readonly #names: Names;
  readonly #refuse: LoadedScenario["refuse"];

  constructor({ scenario, refuse }: Pick<LoadedScenario, "scenario" | "refuse">, index: number, names: Names) {
    this.#scenario = scenario;
    this.#generator = generatorsOf(scenario.content)[index];
    this.#index = index;
    this.#names = names;
    this.#refuse = refuse;
  }

  /** The messages have their prefix in place of an id. `room` is how many more files the run may have. */
  messages(room: number): FileSpec[] {
    const { seed, content } = this.#scenario;
    const { from, to, size, prefix, ttl = usualTtlOf(content) } = this.#generator;
    const addressed = addresseesOf(to);
    const possibleSources = this.#nodesFor("from", from);
    const sources = new Candidates(possibleSources);
    const addressees = new Candidates(this.#nodesFor("to", addressed.for));
    const random = randomStream(seed, "messages", String(this.#index));
    const [smallest, largest] = boundsOf(size);
    const blame = (key: string, message: string): Problem => this.#problem(key === "for" ? "to" : "from", message);
    const messages = this.#occasions(possibleSources, room).flatMap(({ time, source: own }): FileSpec[] => {
      const source = own ?? sources.draw(time, random);
      const addressee = addressed.isForAny ? undefined : addressees.draw(time, random, source);
      if (!source || !(addressee || addressed.isForAny)) return [];
      return [
        {
          id: prefix,
          ...layoutOf(smallest + drawIndex(largest - smallest + 1, random), content),
          source: [source.id],
          for: addressee ? [addressee.id] : addressed.for,
          isForAny: addressed.isForAny,
          isGenerated: true,
          at: time,
          expires: roundTime(time + (ttl ?? Infinity)),
          popularity: 0,
          blame,
        },
      ];
    });
    if (messages.length > 0) return messages;
    const cause = "makes no message: the run ends before the first is due, or no source and addressee are there then";
    throw this.#refuse([this.#problem(undefined, cause)]);
  }

  #problem(key: string | undefined, message: string): Problem {
    const place = generatorsOf(this.#scenario.content).length > 1 ? [this.#index] : [];
    return { path: ["content", "messages", ...place, ...(key === undefined ? [] : [key])], message };
  }

  #nodesFor(key: "from" | "to", written: readonly string[] | undefined): readonly Identity[] {
    if (!written) return this.#names.directory.vehicles;
    const nodes = written.flatMap((name) => {
      const found = this.#names.resolve(name, key === "to");
      if (found.length === 0) throw this.#refuse([this.#problem(key, this.#names.whyUnknown(name))]);
      return found.flatMap((one) => this.#names.nodesOf(one));
    });
    return [...new Set(nodes)];
  }

  /** In order of time. Sources that make their own messages do not start together, but each within its first gap. */
  #occasions(sources: readonly Identity[], room: number): Occasion[] {
    const generator = this.#generator;
    const { directory } = this.#names;
    const [usualStart, usualEnd] = usualSpan(this.#scenario, directory);
    const { start = usualStart, end = usualEnd } = generator;
    const occasions: Occasion[] = [];
    for (const source of generator.each ? sources : [undefined]) {
      const random = randomStream(this.#scenario.seed, `message times ${this.#index}`, source?.id);
      const share = source && "every" in generator ? random.double() : 1;
      const until = Math.min(end, source?.leave ?? directory.lastLeave);
      let time = Math.max(start, source?.start ?? start) + share * gapOf(generator, random);
      for (; roundTime(time) <= until; time += gapOf(generator, random)) {
        if (occasions.push({ time: roundTime(time), source }) <= room) continue;
        const cause = `makes over ${count(LIMITS.files)} messages, which is the limit. Make them less often, or for a shorter time`;
        throw this.#refuse([this.#problem(undefined, cause)]);
      }
    }
    return occasions.sort((one, other) => one.time - other.time);
  }
}

/** In order of time. Those with one prefix are numbered from 1, whichever generator makes them. */
export function generateMessages(loaded: Pick<LoadedScenario, "scenario" | "refuse">, names: Names): FileSpec[] {
  const generators = generatorsOf(loaded.scenario.content);
  if (generators.length === 0) return [];
  const taken = new Set(fileSpecs(loaded.scenario.content).map(({ id }) => id));
  let messages: FileSpec[] = [];
  for (const index of generators.keys())
    messages = messages.concat(
      new Generation(loaded, index, names).messages(LIMITS.files - taken.size - messages.length),
    );
  const counts = new Map<string, number>();
  for (const message of messages.sort((one, other) => one.at - other.at)) {
    const number = (counts.get(message.id) ?? 0) + 1;
    counts.set(message.id, number);
    message.id += number;
    if (taken.size < taken.add(message.id).size) continue;
    const cause = `two files would be called "${message.id}". Choose another prefix`;
    throw loaded.refuse([{ path: ["content", "messages"], message: cause }]);
  }
  return messages;
}
