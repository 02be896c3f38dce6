// Makes a scenario's movement from its seed. The result has the form of a trace, and is run as one.
import { sumOf } from "../../base/arithmetic.js";
import type { Breathe } from "../../base/breathe.js";
import { LIMITS } from "../../base/limits.js";
import { count } from "../../base/numbers.js";
import { randomStream } from "../../base/random.js";
import type { TownMap } from "../../map/town-map.js";
import { journeyOf } from "../../movement/journey.js";
import { type Crowd, meetingRate, meetingsOf } from "../../movement/meetings.js";
import { motionOf } from "../../movement/models.js";
import type { Meeting, Motion } from "../../movement/parts/model.js";
import type { LoadedScenario } from "../../scenario/loading/load.js";
import { idsOf, type Population, populationsOf } from "../../scenario/populations.js";
import type { GeneratedScenario } from "../../scenario/scenario.js";
import { Spool } from "../../trace/reading/spool.js";
import type { Trace, TraceNode } from "../../trace/reading/trace.js";
import { GroupSetting } from "./group-setting.js";
import { LegRecorder } from "./leg-recorder.js";

interface MovingGroup<Kind extends Motion> extends Population {
  motion: Kind;
  /** The number of its first node. */
  first: number;
}

interface Making {
  scenario: GeneratedScenario;
  refuse: LoadedScenario["refuse"];
  breathe: Breathe;
}

/** A group that has taken this many moves shows well enough how many the rest of its nodes will take. */
const ENOUGH_TO_JUDGE = 1_000_000;

function tooMany({ refuse }: Making, what: string): Error {
  const message = `the nodes would make over ${count(LIMITS.generatedMoves)} ${what}, which is the limit. Use fewer nodes, or a shorter time`;
  return refuse([{ path: ["duration"], message }]);
}

async function recordMoves(
  groups: readonly MovingGroup<Exclude<Motion, Meeting>>[],
  recorder: LegRecorder,
  making: Making,
): Promise<void> {
  const { seed, traffic } = making.scenario;
  let moves = 0;
  for (const group of groups) {
    const journey = journeyOf(group.motion, traffic.warmup, randomStream(seed, "steady state", group.name));
    const before = moves;
    for (const [index, id] of idsOf(group).entries()) {
      for (const move of journey(randomStream(seed, "movement", id), index)) {
        if (++moves > LIMITS.generatedMoves) throw tooMany(making, "straight moves");
        if (!recorder.add(group.first + index, move)) break;
        if (moves % 2 ** 16 === 0) await making.breathe();
      }
      const expected = ((moves - before) * group.count) / (index + 1);
      if (moves - before > ENOUGH_TO_JUDGE && expected > 2 * LIMITS.generatedMoves)
        throw tooMany(making, "straight moves");
      await making.breathe();
    }
  }
}

async function recordMeetings(groups: readonly MovingGroup<Meeting>[], contacts: Spool, making: Making): Promise<void> {
  const { seed, duration, traffic } = making.scenario;
  const crowds = groups.map(({ name, first, count, motion }): Crowd & { name: string } => ({
    name,
    first,
    count,
    ...motion,
  }));
  const pairs = crowds.flatMap((one, index) => crowds.slice(index).map((other) => ({ one, other })));
  const longest = Math.max(...crowds.flatMap((crowd) => crowd.duration));
  const seconds = duration + Math.min(longest, traffic.warmup ?? Infinity);
  if (seconds * sumOf(pairs, ({ one, other }) => meetingRate(one, other)) > LIMITS.generatedMoves)
    throw tooMany(making, "meetings");
  for (const { one, other } of pairs) {
    const random = randomStream(seed, "meetings", JSON.stringify([one.name, other.name]));
    for (const contact of meetingsOf(one, other, { warmup: traffic.warmup, until: duration }, random)) {
      contacts.push(contact);
      if (contacts.size % 2 ** 14 === 0) await making.breathe();
    }
  }
}

export async function generate(making: Making, map: TownMap | undefined): Promise<Trace> {
  const { scenario, refuse } = making;
  const { seed, duration } = scenario;
  const warnings = new Set<string>();
  const nodes: TraceNode[] = [];
  const meeting: MovingGroup<Meeting>[] = [];
  const placed: MovingGroup<Exclude<Motion, Meeting>>[] = [];
  const populations = populationsOf(scenario);
  for (const population of populations) {
    const { name, movement } = population;
    const setting = new GroupSetting(population, { map, refuse, warnings }, randomStream(seed, "model", name));
    const motion = motionOf(movement, setting);
    if ("interval" in motion) meeting.push({ ...population, motion, first: nodes.length });
    else placed.push({ ...population, motion, first: nodes.length });
    if (meeting.length > 0 && placed.length > 0) {
      const [without, within] = [meeting, placed].map(([group]) => group.movement.model);
      throw setting.refuse([], `${without} has no positions, so it cannot be mixed with ${within}`);
    }
    for (const [index, id] of idsOf(population).entries()) {
      const host = population.hosts?.[index].number.toString();
      nodes.push({
        id,
        aliases: [],
        group: population.group,
        host,
        start: 0,
        end: duration,
        metres: 0,
        seconds: duration,
      });
    }
  }

  const spool = new Spool(meeting.length > 0 ? 4 : 7);
  const recorder = new LegRecorder(nodes, spool, duration);
  try {
    await (meeting.length > 0 ? recordMeetings(meeting, spool, making) : recordMoves(placed, recorder, making));
  } catch (error) {
    spool.release();
    throw error;
  }
  const hasPositions = placed.length > 0;
  return {
    nodes,
    ...(hasPositions ? { legs: spool, ...map?.frame } : { contacts: spool }),
    description: {
      format: "generated",
      title: `from seed ${seed}`,
      groups: populations.map(({ name, count, movement }) => ({ name, count, model: movement.model })),
      columns: null,
      units: { position: hasPositions ? "m" : null, time: "s" },
      nodes: nodes.length,
      start: 0,
      end: duration,
      origin: null,
      extent: hasPositions ? recorder.extent : null,
      degrees: null,
      speed: hasPositions ? recorder.speed : null,
      warnings: [...warnings],
    },
    release: () => spool.release(),
  };
}
