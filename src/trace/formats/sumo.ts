// A SUMO configuration, which the installed SUMO runs on the scenario's seed.
import { isSumoConfig } from "../../scenario/sumo-config.js";
import { privateFolder, removeFolder } from "../../system/private-folder.js";
import { networkProjection } from "../sumo/network.js";
import { trafficOptions } from "../sumo/options.js";
import { prepareRun } from "../sumo/prepare.js";
import { withSumo } from "../sumo/process.js";
import { certainIf, type Format, MOTION_KEYS } from "./format.js";
import { FloatingCarData } from "./sumo-fcd.js";

export const sumo: Format = {
  title: "a run of SUMO",
  keys: [...MOTION_KEYS, "sumoFiles"],
  fit: ({ options }) => certainIf(isSumoConfig(options)),
  async read(reading) {
    if (reading.many) throw reading.refuse(undefined, "SUMO runs one configuration. Name its file in traffic.trace");
    reading.lineName = null;
    const folder = privateFolder();
    try {
      const options = await trafficOptions(reading, folder);
      const data = new FloatingCarData(reading);
      await withSumo(reading, prepareRun(reading, options, folder), (texts) => data.read(texts, reading.cut.end));
      return { ...(await data.join()), madeBy: data.madeBy, fromDegrees: await networkProjection(reading, options) };
    } finally {
      removeFolder(folder);
    }
  },
};
