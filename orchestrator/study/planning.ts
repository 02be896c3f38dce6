// From what a user asks for to what a sweep is to run.

import { InputError } from "../../src/base/errors.js";
import { LIMITS } from "../../src/base/limits.js";
import { fingerprint } from "../../src/inputs/digest.js";
import { findInputs, type InputFinder, type Inputs } from "../../src/inputs/inputs.js";
import type { Snapshot } from "../../src/inputs/snapshot.js";
import { FORMAT } from "../../src/results/summary.js";
import { type Override, showKeyPath } from "../../src/scenario/loading/overrides.js";
import type { ListedPoints, ScenarioSource } from "../../src/scenario/loading/scenario-source.js";
import { programsOf } from "../../src/scenario/scenario.js";
import { withPaths } from "../../src/scenario/scenario-paths.js";
import type { Axis } from "../../src/study/axis.js";
import { type GridPoint, gridOf, listedPointsOf } from "../../src/study/grid.js";
import type { SweepPlan } from "../../src/study/sweep-plan.js";
import { buildId } from "../../src/system/build.js";
import { VERSION } from "../../src/system/installation.js";
import { expectationFor } from "../../src/theory/predict.js";
import { assertPractical } from "../run/resource-needs.js";

export interface SweepRequest {
  source: ScenarioSource;
  overrides: readonly Override[];
  axes: readonly Axis[];
  /** For a comparison. */
  protocols?: Axis;
  command?: string[];
}

const axesOf = ({ axes, protocols }: SweepRequest): readonly Axis[] => (protocols ? [...axes, protocols] : axes);

const listedIn = (request: SweepRequest): ListedPoints =>
  listedPointsOf(request.source, request.overrides, axesOf(request));

const USUAL_REPLICATIONS = 10;

export const usualReplications = (request: SweepRequest): number =>
  listedIn(request).replications ?? USUAL_REPLICATIONS;

export function checkedGrid(request: SweepRequest, replications: number, payloads: boolean): GridPoint[] {
  const { source, overrides, protocols } = request;
  const grid = gridOf(source, overrides, axesOf(request));
  for (const { loaded } of grid) assertPractical(loaded, payloads);
  if (!Number.isInteger(replications) || replications < 1 || replications * grid.length > LIMITS.replications) {
    const most = Math.floor(LIMITS.replications / grid.length);
    throw new InputError(
      `replications: must be a whole number from 1 to ${most} for this grid, but is ${replications}`,
    );
  }
  if (protocols && new Set(grid.map(({ labels }) => labels.at(-1))).size < Math.max(2, protocols.values.length)) {
    throw new InputError(`${protocols.origin}: name two or more protocols, each once`);
  }
  return grid;
}

/** By point. Points that name the same files share one search. */
export async function inputsOf(grid: readonly GridPoint[], finder: InputFinder): Promise<Inputs[]> {
  const known = new Map<string, { inputs: Inputs; paths: string[] }>();
  const all: Inputs[] = [];
  const pathsOf = (scenario: Inputs["scenario"]): string[] => {
    const paths: string[] = [];
    withPaths(scenario, (path) => paths[paths.push(path) - 1]);
    return paths;
  };
  for (const { scenario } of grid.map(({ loaded }) => loaded)) {
    const key = JSON.stringify([pathsOf(scenario), programsOf(scenario).map(({ command }) => command)]);
    const inputs = known.get(key)?.inputs ?? (await findInputs(scenario, finder));
    const paths = known.get(key)?.paths ?? pathsOf(inputs.scenario);
    known.set(key, { inputs, paths });
    let next = 0;
    all.push({ ...inputs, scenario: withPaths(scenario, () => paths[next++]) });
  }
  return all;
}

/** The fingerprint that this build, or another, gives to a sweep. */
export function fingerprintUnder(
  build: string,
  { kind, keys, payloads }: Pick<SweepPlan, "kind" | "keys" | "payloads">,
  { inputs, snapshot }: { inputs: readonly Inputs[]; snapshot: Snapshot },
): string {
  return fingerprint(inputs, (file) => snapshot.digestOf(file).sha256, [build, kind, keys, payloads]);
}

export function planOf(
  request: SweepRequest,
  { grid, inputs, snapshot }: { grid: readonly GridPoint[]; inputs: readonly Inputs[]; snapshot: Snapshot },
  { replications, payloads }: Pick<SweepPlan, "replications" | "payloads">,
): SweepPlan {
  const kind = request.protocols ? "comparison" : "sweep";
  const keys = [...listedIn(request).keys, ...axesOf(request).map(({ path }) => showKeyPath(path))];
  const files = [...new Set(inputs.flatMap((one) => one.files))].map((file) => snapshot.digestOf(file));
  return {
    format: FORMAT,
    kind,
    fingerprint: fingerprintUnder(buildId(), { kind, keys, payloads }, { inputs, snapshot }),
    twohop: VERSION,
    build: buildId(),
    command: request.command ?? null,
    payloads,
    replications,
    keys,
    points: grid.map(({ labels, loaded: { scenario } }) => ({
      labels,
      scenario,
      prediction: expectationFor(scenario),
    })),
    inputs: [...new Map(files.map((digest) => [digest.name + digest.sha256, digest])).values()],
  };
}
