// The members of a protocol's `node` that change with time.
import { type NodePlan, positionAt, velocityAt } from "../../../src/mobility/mobility.js";
import type { Node } from "../../api/protocol.js";
import type { StepWaits } from "../records/step-waits.js";
import type { NodeClock } from "../state/clock.js";
import type { NodeFiles } from "../state/node-files.js";
import type { NodeLinks } from "../state/node-links.js";
import type { AllFiles } from "./all-files.js";

export interface ReadingNeeds {
  readonly plan: NodePlan;
  readonly clock: NodeClock;
  readonly files: NodeFiles;
  readonly allFiles: AllFiles;
  readonly links: NodeLinks;
  readonly stepWaits: StepWaits;
}

/** The key under which a `node` has its `Source`. */
const SOURCE = Symbol("source");

/** Gives a node's getters what they need. It throws if the protocol that is running is another node's. */
let needsOf: (node: object) => ReadingNeeds;

/** Holds those needs where a protocol cannot reach them. */
class Source {
  readonly #needs: ReadingNeeds;

  static {
    needsOf = (node) => {
      const needs = (node as { [SOURCE]: Source })[SOURCE].#needs;
      needs.files.assertOwn();
      return needs;
    };
  }

  constructor(needs: ReadingNeeds) {
    this.#needs = needs;
  }
}

const readings = {
  get files(): Node["files"] {
    return needsOf(this).allFiles.files();
  },
  get time(): Node["time"] {
    const { clock, stepWaits } = needsOf(this);
    stepWaits.timeReadAt = clock.time;
    return clock.time;
  },
  get position(): Node["position"] {
    const { plan, clock } = needsOf(this);
    return positionAt(plan.track, clock.time);
  },
  get velocity(): Node["velocity"] {
    const { plan, clock } = needsOf(this);
    return velocityAt(plan.track, clock.time, clock.hasArrived);
  },
  get links(): Node["links"] {
    const { links, clock } = needsOf(this);
    return links.all.filter(({ up, grant }) => up && grant.close >= clock.time).map(({ view }) => view);
  },
  get blocks(): Node["blocks"] {
    return needsOf(this).allFiles.blocks;
  },
  get rank(): Node["rank"] {
    return needsOf(this).allFiles.rank();
  },
  get decoded(): Node["decoded"] {
    const { plan, files } = needsOf(this);
    files.assertMayReadRank();
    return !plan.role.receivesPackets || files.holdings.isComplete;
  },
};

// All nodes share one set of getters. With getters of its own, each node would be a dictionary to V8, and every
// `node.time` or `node.random` a slow search.
const GETTERS = Object.getOwnPropertyDescriptors(readings);

/** Completes a node, and freezes it. The getters are its own properties, so that `{ ...node }` has them. */
export function withReadings(needs: ReadingNeeds, fixed: Omit<Node, keyof typeof readings>): Node {
  Object.defineProperty(fixed, SOURCE, { value: new Source(needs) });
  return Object.freeze(Object.defineProperties(fixed, GETTERS)) as Node;
}
