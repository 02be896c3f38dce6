// Keys that change nothing in a scenario's world, and so must change nothing in its results.

const asList = ({ content: { file, size, ...content }, ...rest }) =>
  content.files ? { ...rest, content } : { ...rest, content: { ...content, files: [file ? { file } : { size }] } };

const groupsOf = ({ groups }) => ({ ...groups, default: groups?.default ?? {} });

const namesDefault = ({ content: { files } }) =>
  Array.isArray(files) && files.some((file) => [file.source, file.for].flat().includes("default"));

/** Each takes a scenario's keys, and returns them with its own added. */
export const IDLE_KEYS = {
  "a catalogue of one file": asList,
  "a TTL that never passes"(scenario) {
    const { content, ...rest } = asList(scenario);
    return { ...rest, content: { ...content, ttl: "10 d" } };
  },
  "a buffer that never fills"(scenario) {
    const roomy = ([name, group]) => [name, { ...group, buffer: group.buffer ?? "400 MiB" }];
    return { ...scenario, groups: Object.fromEntries(Object.entries(groupsOf(scenario)).map(roomy)) };
  },
  "a group like the default"(scenario) {
    // Where a file names the default group, it matters who is in it.
    if (namesDefault(scenario)) return scenario;
    const groups = groupsOf(scenario);
    return { ...scenario, groups: { ...groups, "just-like-the-others": { ...groups.default, share: 0.3 } } };
  },
  "a measure.from before the start": (scenario) => ({ ...scenario, measure: { from: "-1 d" } }),
};

/** A run's results, without what only describes its groups, its list of files or its measure.from. */
export function outcomeOf(run) {
  const { vehicles, downloadTime, throughput, packets, links, control, channel, metrics, downloads } = run.summary;
  const { unwanted = 0, ...kinds } = packets;
  return {
    ...{ downloadTime, throughput, kinds, unwanted, links, control, channel, metrics },
    counts: [vehicles.total, vehicles.measured, vehicles.decoded, vehicles.verified],
    losses: [downloads?.dropped ?? 0, downloads?.expired ?? 0],
    vehicles: run.vehicles().map(({ group: _, blocks: __, ...row }) => row),
    contacts: run.contacts(),
  };
}
