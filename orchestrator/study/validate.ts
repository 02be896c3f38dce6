import type { Summary } from "../../src/results/summary.js";
import { FORMAT } from "../../src/results/summary.js";
import { type LoadedScenario, loadScenario } from "../../src/scenario/loading/load.js";
import type { Override } from "../../src/scenario/loading/overrides.js";
import { readScenario } from "../../src/scenario/loading/source.js";
import { privateFolder, removeFolder } from "../../src/system/private-folder.js";
import type { Claim, Verdict } from "../../src/validation/claim.js";
import { Findings, type Topic } from "../../src/validation/experiment.js";
import { judge } from "../../src/validation/judge.js";
import { type Layout, layoutScenario } from "../../src/validation/layout.js";
import { layoutClaims, RADIO, radioLayouts } from "../../src/validation/radio.js";
import { ROUTERS, type RouterCase, routerCases, routerClaims, studyPath } from "../../src/validation/routers.js";
import { FORMULA_TOPICS, type Validation } from "../../src/validation/topics.js";
import type { Success } from "../replication/job.js";
import { runLocally } from "../replication/pool.js";
import { type HostOptions, hostOptions } from "../run/run.js";

interface ValidationRequest {
  topics: readonly Topic[];
  /** The names of those of `FORMULA_TOPICS` that are run too. */
  formulas: readonly string[];
  /** Whether the 802.11p channel is held to ns-3 too. */
  radio: boolean;
  /** Whether the routers are held to The ONE too. */
  routers: boolean;
  quick: boolean;
  seed: number;
  /** These change what is emulated, and leave the predictions as they are. */
  overrides: readonly Override[];
  command: string[];
}

const REPLICATIONS = { quick: 5, full: 10 };
/** Each seed of a validation stands for this many of its replications' seeds, so that no two share one. */
const SEEDS_APART = 100;

/** A scenario to replicate, and what its replications gave. */
interface Trial {
  name: string;
  loaded: LoadedScenario;
  isObserved: boolean;
  /** Whether it runs without payloads, because those would only make it slow. */
  isLarge?: boolean;
  found: Pick<Success, "summary" | "observations">[];
}

/** Trials, and how to judge them once they are run. */
interface Inquiry {
  trials: Trial[];
  verdicts(): Verdict[];
}

function paperInquiry(topic: Topic, { quick, overrides }: ValidationRequest): Inquiry {
  const { name, experiments } = topic;
  const sources = experiments.map(({ keys, vehicles }) =>
    readScenario({ ...keys, duration: vehicles[quick ? "quick" : "full"] / keys.traffic.rate }),
  );
  const trials = sources.map(
    (source): Trial => ({ name, loaded: loadScenario(source, overrides), isObserved: true, found: [] }),
  );
  const verdicts = (): Verdict[] => {
    const findings = trials.map(
      ({ found }, index) =>
        new Findings(
          loadScenario(sources[index]).scenario,
          found.map(({ observations }) => observations),
        ),
    );
    return topic
      .claims((experiment) => findings[experiments.indexOf(experiment)])
      .map((claim) => judge(claim, name, quick));
  };
  return { trials, verdicts };
}

/** For claims that need only the summaries of one scenario's replications. */
function summaryInquiry(
  topic: string,
  { name = topic, keys, claims }: { name?: string; keys: object; claims(summaries: readonly Summary[]): Claim[] },
  { quick, overrides }: ValidationRequest,
): Inquiry {
  const trial: Trial = { name, loaded: loadScenario(readScenario(keys), overrides), isObserved: false, found: [] };
  const verdicts = (): Verdict[] =>
    claims(trial.found.map(({ summary }) => summary)).map((claim) => judge(claim, topic, quick));
  return { trials: [trial], verdicts };
}

function layoutInquiry(layout: Layout, request: ValidationRequest, folder: string): Inquiry {
  const claims = (summaries: readonly Summary[]): Claim[] => layoutClaims(layout, summaries);
  return summaryInquiry(RADIO, { name: layout.name, keys: layoutScenario(layout, folder), claims }, request);
}

function routerInquiry(theirs: RouterCase, { quick, overrides }: ValidationRequest): Inquiry {
  const protocol = { path: ["protocol"], value: theirs.router, origin: ROUTERS };
  const loaded = loadScenario(readScenario(studyPath(theirs.study)), [protocol, ...overrides]);
  const trial: Trial = {
    name: `${theirs.study}, ${theirs.router}`,
    loaded,
    isObserved: false,
    isLarge: true,
    found: [],
  };
  const verdicts = (): Verdict[] =>
    routerClaims(
      theirs,
      trial.found.map(({ summary }) => summary),
    ).map((claim) => judge(claim, ROUTERS, quick));
  return { trials: [trial], verdicts };
}

/** Runs the experiments on the real emulator, and judges the claims by them. */
export async function validate(request: ValidationRequest, options: HostOptions): Promise<Validation> {
  const { topics, formulas, radio, routers, quick, seed, command } = request;
  const { processes, signal, onProgress, onWarning: _, ...settings } = hostOptions(options);
  const replications = REPLICATIONS[quick ? "quick" : "full"];
  const snapshot = radio ? privateFolder() : null;
  try {
    const inquiries = [
      ...topics.map((topic) => paperInquiry(topic, request)),
      ...formulas.flatMap((name) => FORMULA_TOPICS[name](quick).map((one) => summaryInquiry(name, one, request))),
      ...(routers ? routerCases(quick).map((one) => routerInquiry(one, request)) : []),
      ...(snapshot === null ? [] : radioLayouts(quick).map((layout) => layoutInquiry(layout, request, snapshot))),
    ];
    const trials = inquiries.flatMap((inquiry) => inquiry.trials);
    const trialOf = (index: number): Trial => trials[index % trials.length];
    const numberOf = (index: number): number => Math.floor(index / trials.length);
    const seedOf = (index: number): number => seed * SEEDS_APART + numberOf(index);
    const totals = { vehicles: 0, packets: 0 };
    await runLocally(
      {
        count: replications * trials.length,
        job: (index) => ({
          ...settings,
          ...(trialOf(index).isLarge && { payloads: false }),
          scenario: { ...trialOf(index).loaded.scenario, seed: seedOf(index) },
          observed: trialOf(index).isObserved,
          snapshot,
        }),
        name: (index) => `seed ${seedOf(index)} for "${trialOf(index).name}"`,
        refuse: (index) => trialOf(index).loaded.refuse,
        take(index, { summary, observations }) {
          trialOf(index).found[numberOf(index)] = { summary, observations };
          totals.vehicles += summary.vehicles.total;
          totals.packets += summary.packets.delivered;
        },
      },
      { processes, signal, onProgress },
    );
    const claims = inquiries.flatMap((inquiry) => inquiry.verdicts());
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
  } finally {
    removeFolder(snapshot);
  }
}
