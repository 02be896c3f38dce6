// The parts of a protocol's `node` that change. All nodes share one set of getters: with getters of its own, each
// would be a dictionary to V8, and every `node.time` or `node.random` a slow search.
import { type NodePlan, positionAt, velocityAt } from "../../src/mobility/mobility.js";
import type { File, Link, Node } from "../api/protocol.js";
import type { LinkEnd } from "../radio/link-end.js";
import type { AgentSettings } from "./agent-settings.js";
import type { FileOwner } from "./file-view.js";
import type { StepWaits } from "./step-waits.js";

export interface ReadAgent extends FileOwner {
  readonly plan: NodePlan;
  readonly settings: AgentSettings;
  readonly time: number;
  readonly links: readonly LinkEnd[];
  readonly leaves: number;
  readonly stepWaits: StepWaits;
  fileView(file: number): File;
  rankAt(time: number): number;
}

class Readings {
  readonly #agent: ReadAgent;

  constructor(agent: ReadAgent) {
    this.#agent = agent;
  }

  get #own(): ReadAgent {
    this.#agent.assertOwn();
    return this.#agent;
  }

  get files(): readonly File[] {
    const agent = this.#own;
    if (!agent.settings.catalogue) return [agent.fileView(0)];
    return agent.settings.files.flatMap(({ at, expires }, file) =>
      at <= agent.time && agent.time < expires ? [agent.fileView(file)] : [],
    );
  }

  get time(): number {
    const { time, stepWaits } = this.#own;
    stepWaits.timeReadAt = time;
    return time;
  }

  get position(): Node["position"] {
    const { plan, time } = this.#own;
    return positionAt(plan.track, time);
  }

  get velocity(): Node["velocity"] {
    const { plan, time, leaves } = this.#own;
    return velocityAt(plan.track, time, plan.kind === "vehicle" && time >= leaves);
  }

  get links(): readonly Link[] {
    const { links, time } = this.#own;
    return links.filter(({ up, grant }) => up && grant.close >= time).map(({ view }) => view);
  }

  get rank(): number {
    const agent = this.#agent;
    if (!agent.settings.catalogue) return agent.fileView(0).rank;
    agent.assertMayReadRank();
    agent.holdings.settle();
    return agent.rankAt(Infinity);
  }

  get decoded(): boolean {
    const agent = this.#agent;
    agent.assertMayReadRank();
    return agent.plan.kind !== "vehicle" || agent.holdings.isComplete;
  }
}

const READINGS = Symbol("readings");

const GETTERS = Object.getOwnPropertyDescriptors({
  get files(): Node["files"] {
    return readingsOf(this).files;
  },
  get time(): Node["time"] {
    return readingsOf(this).time;
  },
  get position(): Node["position"] {
    return readingsOf(this).position;
  },
  get velocity(): Node["velocity"] {
    return readingsOf(this).velocity;
  },
  get links(): Node["links"] {
    return readingsOf(this).links;
  },
  get rank(): Node["rank"] {
    return readingsOf(this).rank;
  },
  get decoded(): Node["decoded"] {
    return readingsOf(this).decoded;
  },
} satisfies Pick<Readings, keyof Readings>);

const readingsOf = (node: object): Readings => (node as { [READINGS]: Readings })[READINGS];

/** Completes a node, and freezes it. The getters are its own, so that `{ ...node }` has them. */
export function withReadings(agent: ReadAgent, fixed: Omit<Node, keyof Readings>): Node {
  Object.defineProperty(fixed, READINGS, { value: new Readings(agent) });
  return Object.freeze(Object.defineProperties(fixed, GETTERS)) as Node;
}
