import { FORMAT } from "../../src/results/summary.js";
import { loadScenario } from "../../src/scenario/load.js";
import type { Override } from "../../src/scenario/overrides.js";
import { readScenario } from "../../src/scenario/source.js";
import type { Observation } from "../../src/study/observation.js";
import { type Experiment, Findings, type Topic } from "../../src/validation/experiment.js";
import { judge } from "../../src/validation/judge.js";
import type { Validation } from "../../src/validation/topics.js";
import { runLocally } from "../replication/pool.js";
import { type HostOptions, hostOptions } from "../run/run.js";

interface ValidationRequest {
  topics: readonly Topic[];
  quick: boolean;
  seed: number;
  /** These change what is emulated, and leave the predictions as they are. */
  overrides: readonly Override[];
  command: string[];
}

const REPLICATIONS = { quick: 5, full: 10 };
/** Each seed of a validation stands for this many of its replications' seeds, so that no two share one. */
const SEEDS_APART = 100;

/** Runs the experiments on the real emulator, and judges the paper's claims by them. */
export async function validate(request: ValidationRequest, options: HostOptions): Promise<Validation> {
  const { topics, quick, seed, overrides, command } = request;
  const { processes, signal, onProgress, onWarning: _, ...settings } = hostOptions(options);
  const size = quick ? "quick" : "full";
  const replications = REPLICATIONS[size];
  const trials = topics.flatMap(({ name, experiments }) =>
    experiments.map((experiment) => {
      const source = readScenario({
        ...experiment.keys,
        duration: experiment.vehicles[size] / experiment.keys.traffic.rate,
      });
      const found: Observation[][] = [];
      return {
        name,
        experiment,
        assumed: loadScenario(source).scenario,
        emulated: loadScenario(source, overrides),
        found,
      };
    }),
  );
  const trialOf = (index: number): (typeof trials)[number] => trials[index % trials.length];
  const numberOf = (index: number): number => Math.floor(index / trials.length);
  const seedOf = (index: number): number => seed * SEEDS_APART + numberOf(index);
  const totals = { vehicles: 0, packets: 0 };
  await runLocally(
    {
      count: replications * trials.length,
      job: (index) => ({
        ...settings,
        scenario: { ...trialOf(index).emulated.scenario, seed: seedOf(index) },
        observed: true,
      }),
      name: (index) => `seed ${seedOf(index)} for "${trialOf(index).name}"`,
      refuse: (index) => trialOf(index).emulated.refuse,
      take(index, { summary, observations }) {
        trialOf(index).found[numberOf(index)] = observations;
        totals.vehicles += summary.vehicles.total;
        totals.packets += summary.packets.delivered;
      },
    },
    { processes, signal, onProgress },
  );

  const findings = new Map(trials.map(({ experiment, assumed, found }) => [experiment, new Findings(assumed, found)]));
  const find = (experiment: Experiment): Findings => findings.get(experiment) as Findings;
  const claims = topics.flatMap((topic) => topic.claims(find).map((claim) => judge(claim, topic.name, quick)));
  return {
    format: FORMAT,
    holds: claims.every(({ holds }) => holds),
    seed,
    quick,
    replications,
    command,
    ...totals,
    claims,
  };
}
