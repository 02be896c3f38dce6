/** Input past one of these is refused before the run starts. docs/limits.md states them. */
export const LIMITS = {
  scenarioBytes: 16 * 2 ** 20,
  /** What the aliases of a scenario may add to it, in values. */
  aliases: 10_000,
  contentBytes: 512 * 2 ** 20,
  /** The same with each file padded to whole blocks, in a run with payloads. */
  paddedBytes: 2 * 2 ** 30,
  blockBytes: 2 ** 20,
  blocks: 65_536,
  /** In a run of the uniform code. Its work grows with the cube of this. */
  uniformBlocks: 16_384,
  /** In a generation over GF(256). */
  blocks256: 4096,
  vehicles: 1_000_000,
  infostations: 10_000,
  classes: 200,
  groups: 100,
  radios: 16,
  /** Together they may have `contentBytes`. */
  files: 65_536,
  /** Of a table of files, or of The ONE's events where they are read as files. */
  fileListBytes: 256 * 2 ** 20,
  /** Of a file of infostations' sites. */
  siteListBytes: 64 * 2 ** 20,
  /** In a run, and the bytes of a table of them. */
  requests: 5_000_000,
  requestListBytes: 256 * 2 ** 20,
  /** Infostations that all have links to each other. */
  meshedInfostations: 500,
  mapLayers: 100,
  /** In all the layers of a map together. */
  roadSegments: 2_000_000,
  /** Of a map, and the corners of all of them together. */
  buildings: 500_000,
  corners: 5_000_000,
  /** Of a map in WKT or GeoJSON, and of a file of stops or destinations. */
  mapTextBytes: 256 * 2 ** 20,
  /** The width or height of a map in degrees. Within it, the projection is off by less than 0.2%. */
  mapMetres: 500_000,
  /** From a stop or a destination to the road onto which it is moved. */
  stopMetres: 200,
  /** The straight moves of all generated nodes together, those of a warm-up included; or their meetings. */
  generatedMoves: 50_000_000,
  sweepPoints: 10_000,
  /** In all the points of a sweep together. */
  replications: 1_000_000,
  idLength: 200,
  /** How far from zero a time may be. Doubles keep a tenth of a microsecond well beyond it. */
  seconds: 1e8,
  /** How far from zero a position of a trace may be. */
  metres: 1e9,
  /** Characters in a line of a trace, or between two of its XML tags. */
  lineLength: 2 ** 20,
  /** The same in the formats that give a vehicle's whole trip on one line. */
  tripLength: 2 ** 26,
  /** Levels of YAML, of XML, and of a control message. */
  nesting: 100,
  /** What a gzipped trace may unpack to, over its own size. */
  gzipRatio: 500,
  steps: 1e12,
  packetRate: 1e6,
  /** Of what one 802.11 frame carries: its 2,304 bytes, less LLC/SNAP. */
  frameBytes: 2296,
  processes: 256,
  /** Source files, or folders, under a program's folder. Deeper ones are not followed, with a warning. */
  programFiles: 2000,
  /** Of each of protocol, trace and content, for a run folder to keep a copy. */
  keptBytes: 16 * 2 ** 20,
  /** Of all inputs together, for a study to copy. The rest is watched. */
  snapshotBytes: 256 * 2 ** 20,
  /** A control message, or one from a protocol's program to its host. */
  messageBytes: 64 * 2 ** 20,
  /** Of one node's timers, in one simulated second. */
  timerFirings: 100_000,
  /** The period of `node.every`, in microseconds, from below. */
  shortestPeriod: 100,
  /** One node's broadcast messages that wait for airtime. */
  waitingBroadcasts: 100_000,
  /** The packets that a protocol has pushed onto one wire, and that wait there. */
  waitingPushes: 100_000,
  /** A protocol's own measures in a run, and the characters in the name of one. */
  metrics: 100,
} as const;
