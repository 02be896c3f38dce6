// Sets up a run of SUMO that reads the user's files, reports every vehicle, and writes only into a private folder.
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import {
  entriesOf,
  isNetwork,
  type SumoOption,
  searchableText,
  sumoInputs,
  valuesIn,
} from "../../scenario/sumo-config.js";
import type { Reading } from "../reading/reading.js";
import { LinkedTree } from "./linked-tree.js";
import type { SumoCall } from "./process.js";

/** SUMO's seed is a signed integer of 32 bits. */
const SEEDS = 2 ** 31;
/** SUMO puts a prefix before a file's own name, so this leads out of any folder. */
const UP_TO_ROOT = "../".repeat(80);
/** A path with a folder in it, where a detector, a traffic light or a device names its output. */
const IN_A_FOLDER = /\b(?:file|dest|output|value)\s*=\s*(["'])(?<value>[^"'<>/]*\/[^"'<>]*)\1/g;
/** The parameters by which a vehicle or its type stays out of floating car data. */
const FCD_PARAMETER = /<param\b[^<>]*\bkey\s*=\s*["'](has\.fcd\.device|device\.fcd\.probability)["'][^<>]*>/g;

const escaped = (text: string): string =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

/** SUMO needs the folder of each output, though nothing is written there. A copy of the inputs has no such folders. */
function addOutputFolders(tree: LinkedTree, from: string, values: readonly string[]): void {
  for (const folder of new Set(
    values.filter((value) => !isAbsolute(value)).map((value) => dirname(resolve(from, value))),
  )) {
    try {
      if (!existsSync(folder)) tree.folder(folder);
    } catch {
      // The value was no path. If it was meant as one, SUMO says what is wrong with it.
    }
  }
}

/** `real` gives a file's path with no link on the way to the configuration's folder. */
function prepareFiles(reading: Reading, tree: LinkedTree, real: (path: string) => string): void {
  for (const path of sumoInputs(reading.options).files.slice(1)) {
    const text = isNetwork(path) ? "" : searchableText(path);
    const outputs = valuesIn(text, IN_A_FOLDER);
    // A detector's path starts from its own file, and a device's from the configuration.
    for (const from of [path, reading.file.path]) addOutputFolders(tree, dirname(real(from)), outputs);
    const whole = text.replace(FCD_PARAMETER, (element) => element.replace(/\bvalue\s*=\s*(["']).*?\1/, 'value="1"'));
    if (whole === text) continue;
    // The text has been decoded, and is written as UTF-8.
    tree.replace(real(path), whole.replace(/^<\?xml[^>]*>/, ""));
    reading.warn(`Every vehicle counts, so the parameters of the fcd device in ${basename(path)} are not applied`);
  }
}

/** `folder` is the private one. */
export function prepareRun(reading: Reading, options: readonly SumoOption[], folder: string): SumoCall {
  const home = dirname(reading.file.path);
  const realHome = realpathSync(home);
  const { sumoFiles = {} } = reading.options;
  const elsewhere = Object.values(sumoFiles);
  const real = (path: string): string => (elsewhere.includes(path) ? path : resolve(realHome, relative(home, path)));
  const tree = new LinkedTree(join(folder, "tree"));
  const cwd = tree.folder(realHome);
  prepareFiles(reading, tree, real);
  const located = (written: string): string => {
    const [entry] = entriesOf(written);
    return Object.hasOwn(sumoFiles, entry) ? relative(realHome, sumoFiles[entry]).replaceAll("%", "%25") : written;
  };
  const values = options.map(({ value }) => value.split(",").map(located).join(","));
  addOutputFolders(tree, realHome, values.flatMap(entriesOf));
  const elements = options.map(({ name }, index) => `<${name} value="${escaped(values[index])}"/>`);
  const config = `${basename(folder)}.sumocfg`;
  tree.replace(join(realHome, config), `<configuration>\n${elements.join("\n")}\n</configuration>\n`);
  const settings = {
    seed: ((reading.seed % SEEDS) + SEEDS) % SEEDS,
    random: false,
    "fcd-output": "stdout",
    "fcd-output.attributes": "x,y,z,speed,type",
    // This would write to standard output too.
    "no-step-log": true,
    // Without SUMO_HOME, it would look for its schemas on the web.
    "xml-validation": "never",
    "xml-validation.net": "never",
    "xml-validation.routes": "never",
    // Detectors would write over the user's files, and replications over each other's.
    "output-prefix": `${UP_TO_ROOT}${folder}/`,
  };
  const args = ["-c", config, ...Object.entries(settings).flatMap(([name, value]) => [`--${name}`, String(value)])];
  return { args, cwd, folder };
}
