// The options of a user's SUMO configuration that make the traffic. SUMO says what each one is.
import { basename, dirname } from "node:path";
import { type SumoOption, sumoOptionsIn } from "../../scenario/sumo-config.js";
import type { Reading } from "../reading/reading.js";
import { withSumo } from "./process.js";

/** The sections of options that only say what SUMO writes or shows. */
const NOT_OF_TRAFFIC = ["output", "fcd_device", "report", "gui_only"];
/** Of those, the ones that say in what form positions are given. */
const OF_POSITIONS = ["precision", "precision.geo", "fcd-output.geo", "fcd-output.utm"];

const isOn = (value = "false"): boolean => !/^(false|f|0|no|off|-)$/i.test(value);

/** SUMO writes the configuration back with each option under its full name, in its section. */
async function resolvedOptions(reading: Reading, folder: string): Promise<SumoOption[]> {
  const { path } = reading.file;
  // Commas in a folder's name would make SUMO take the path for a list.
  const args = [`--configuration-file=${basename(path)}`, "--save-configuration", "stdout", "--save-commented"];
  let text = "";
  await withSumo(reading, { args, cwd: dirname(path), folder }, async (texts) => {
    for await (const piece of texts) text += piece;
  });
  return sumoOptionsIn(text.slice(Math.max(0, text.indexOf("<?xml"))));
}

export async function trafficOptions(reading: Reading, folder: string): Promise<SumoOption[]> {
  const options = await resolvedOptions(reading, folder);
  const named = (name: string): SumoOption | undefined => options.find((option) => option.name === name);
  if (Number(named("remote-port")?.value) > 0)
    throw reading.refuse(undefined, "with remote-port, SUMO would wait for a TraCI client. Take that option out");
  if (isOn(named("mesosim")?.value)) {
    throw reading.refuse(
      undefined,
      "with mesosim, SUMO does not move vehicles along an edge, so their distances and contacts would be wrong. Take that option out",
    );
  }
  const isKept = ({ section, name }: SumoOption): boolean =>
    !NOT_OF_TRAFFIC.includes(section) || OF_POSITIONS.includes(name);
  const thins = ({ section, name }: SumoOption): boolean =>
    section === "fcd_device" || name.startsWith("fcd-output.filter");
  const writes = ({ section, name }: SumoOption): boolean =>
    section === "output" ? !name.startsWith("fcd-output") : /^(\w+-)?log$/.test(name);
  const tell = (sentence: string, applies: (option: SumoOption) => boolean): void => {
    const names = options.filter((option) => !isKept(option) && applies(option)).map(({ name }) => name);
    if (names.length > 0) reading.warn(`${sentence}: ${names.join(", ")}`);
  };
  tell("SUMO's other outputs are not kept", writes);
  tell("Every vehicle counts in every step, so these filters of SUMO's own output are not applied", thins);
  // SUMO draws a random number for each device that has a probability. Without that draw, other devices would go to other vehicles.
  const probability = named("device.fcd.probability");
  const draws = probability && !isOn(named("device.fcd.deterministic")?.value) ? [{ ...probability, value: "1" }] : [];
  return [...options.filter(isKept), ...draws];
}
