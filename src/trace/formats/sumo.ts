// A SUMO configuration, which the installed SUMO runs on the scenario's seed.
import { isSumoConfig } from "../../scenario/sumo-config.js";
import { withSumo } from "../reading/sumo-process.js";
import { certainIf, type Format, MOTION_KEYS } from "./format.js";
import { FloatingCarData } from "./sumo-fcd.js";

export const sumo: Format = {
  title: "a run of SUMO",
  keys: MOTION_KEYS,
  fit: ({ options }) => certainIf(isSumoConfig(options)),
  async read(reading) {
    if (reading.many) throw reading.refuse(undefined, "SUMO runs one configuration. Name its file in traffic.trace");
    reading.lineName = null;
    const data = new FloatingCarData(reading);
    await withSumo(reading, (texts) => data.read(texts, reading.cut.end));
    return { ...(await data.join()), madeBy: data.madeBy };
  },
};
