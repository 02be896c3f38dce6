// The keys under `radio`, and the rules between them.

import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { atMost, between, NOT_NEGATIVE, number, POSITIVE, quantity } from "../../base/quantity.js";
import { CHANNEL_RULES, DEFAULT_CHANNEL } from "../channel-rules.js";
import { whyNoId } from "../ids.js";
import type { Complain } from "../problems.js";
import { ACCESS_CLASSES, CHANNEL_NAMES, MAIN_RADIO_NAME, type Propagation, type Radio } from "../scenario.js";

const model = z.enum(["disc", "log-distance"]);

const propagation = z.strictObject({
  model: model.prefault("log-distance").describe("disc: full power up to radio.range, and none beyond."),
  exponent: number(between(1, 10)).optional().describe("The loss grows by 10 times this in dB a decade. Default: 2."),
  referenceLoss: quantity("gain", between(0, 200))
    .optional()
    .describe("The loss at 1 m, in dB. Default: 47.86, that of free space at 5.9 GHz."),
  nakagami: number(between(0.5, 1000))
    .optional()
    .describe("The m of the fading, drawn for each frame at each receiver. 1 is Rayleigh's. Default: no fading."),
  shadowing: quantity("gain", between(0, 20))
    .optional()
    .describe("The deviation in dB of log-normal shadowing, drawn for each frame at each receiver. Default: none."),
});

/** The figures of Sommer, Eckhoff, German and Dressler (2011), which Veins uses. */
const BUILDING_LOSS = { perWall: 9, perMetre: 0.4 };

const buildingLoss = z.strictObject({
  perWall: quantity("gain", between(0, 200))
    .prefault(BUILDING_LOSS.perWall)
    .describe("In dB, for each wall that is crossed."),
  perMetre: quantity("gain", between(0, 200))
    .prefault(BUILDING_LOSS.perMetre)
    .describe("In dB, for each metre inside."),
});

export const radio = z.strictObject({
  range: quantity("length", POSITIVE).prefault("200 m").describe("Radio range, r."),
  window: z
    .enum(["range", "approach"])
    .prefault("range")
    .describe("range: a link is open within r. approach (the paper's): it closes as the two pass."),
  packetRate: quantity("rate", POSITIVE, atMost(LIMITS.packetRate))
    .optional()
    .describe("Packets a second, Rp. Default: 50."),
  bitRate: quantity("bit rate", POSITIVE)
    .optional()
    .describe("In place of packetRate. Vector and header count. With 802.11p: one of its rates. Default: 6 Mb/s."),
  channel: z
    .enum(CHANNEL_NAMES)
    .prefault(DEFAULT_CHANNEL)
    .describe(
      "ideal: links do not interfere. shared: a quick estimate of contention. 802.11p: frame by frame. exclusive: one transfer at a time for each node.",
    ),
  loss: quantity("share", NOT_NEGATIVE, atMost(1)).prefault(0).describe("The share of packets that are lost."),
  control: z
    .enum(["airtime", "free"])
    .optional()
    .describe("free: control messages and headers take no airtime, though they are counted. Default: airtime."),
  roundToStep: z
    .boolean()
    .optional()
    .describe("On the exclusive channel: a whole message is on the air until the end of a step, as in The ONE."),
  ranges: z
    .enum(["larger", "smaller"])
    .optional()
    .describe("Which of its two ends' ranges a link has. Default: larger."),
  power: quantity("power", between(-50, 60))
    .optional()
    .describe("802.11p only: what a radio sends with. Default: 20 dBm."),
  propagation: z
    .union([model, propagation], {
      error: "must be disc, log-distance or {model, exponent, referenceLoss, nakagami, shadowing}",
    })
    .optional()
    .describe("802.11p only: how a signal weakens. Default: disc."),
  sensitivity: quantity("power", between(-130, -30))
    .optional()
    .describe(
      "802.11p only: the weakest frame that a radio locks on to. Carrier sense is 3 dB lower. Default: -82 dBm.",
    ),
  noise: quantity("power", between(-140, -30)).optional().describe("802.11p only: the noise floor. Default: -97 dBm."),
  access: z.enum(ACCESS_CLASSES).optional().describe("802.11p only: dcf, or an access class of EDCA. Default: dcf."),
  buildings: z
    .union([z.enum(["ignore", "block"]), buildingLoss], { error: "must be ignore, block or {perWall, perMetre}" })
    .optional()
    .describe(
      "block: a link needs a line of sight. On 802.11p with path loss, also {perWall, perMetre}. Default: one of those with map.buildings, or else ignore.",
    ),
});

type ParsedRadio = z.output<typeof radio>;

export const furtherRadios = z.record(
  z.string(),
  radio.extend({ channel: z.enum(CHANNEL_NAMES).optional().describe("Default: radio.channel.") }),
);

function completePropagation(written: ParsedRadio["propagation"] = "disc", complain: Complain): Propagation {
  const { model: name, ...keys } = typeof written === "string" ? { model: written } : written;
  if (name === "log-distance") return { model: name, exponent: 2, referenceLoss: 47.86, ...keys };
  for (const key of Object.keys(keys)) complain(["radio", "propagation", key], "needs model: log-distance");
  return name;
}

function completeRate(
  { channel, packetRate, bitRate }: ParsedRadio,
  complain: Complain,
): { packetRate: number } | { bitRate: number } {
  const { title, bitRates } = CHANNEL_RULES[channel];
  if (!bitRates) return bitRate === undefined ? { packetRate: packetRate ?? 50 } : { bitRate };
  const rates = `${bitRates.map((rate) => rate / 1e6).join(", ")} Mb/s`;
  if (packetRate !== undefined && bitRate === undefined)
    complain(
      ["radio", "packetRate"],
      `${title} has no packet rate. In its place, set radio.bitRate to one of ${rates}`,
    );
  if (bitRate !== undefined && !bitRates.includes(bitRate))
    complain(["radio", "bitRate"], `${title} has only ${rates}, but this is ${bitRate / 1e6} Mb/s`);
  return { bitRate: bitRate ?? 6e6 };
}

/** With `hasBuildings`, they weaken the signal where the radio follows its strength, and block it elsewhere. */
function completeBuildings(parsed: ParsedRadio, hasBuildings: boolean, complain: Complain): Radio["buildings"] {
  const { channel, propagation = "disc", buildings } = parsed;
  const model = typeof propagation === "string" ? propagation : propagation.model;
  const hasPathLoss = CHANNEL_RULES[channel].hasSignalModel && model !== "disc";
  if (typeof buildings === "object" && !hasPathLoss)
    complain(
      ["radio", "buildings"],
      "a loss in dB needs 802.11p with radio.propagation: log-distance. Otherwise use block",
    );
  return buildings ?? (hasBuildings ? (hasPathLoss ? { ...BUILDING_LOSS } : "block") : undefined);
}

export function completeRadio(parsed: ParsedRadio, complain: Complain, hasBuildings = false): Radio {
  const { range, window, channel, loss, control, ranges, roundToStep, power = 20, sensitivity, noise, access } = parsed;
  const buildings = completeBuildings(parsed, hasBuildings, complain);
  const chosen = {
    ...(control && { control }),
    ...(ranges && { ranges }),
    ...(roundToStep && { roundToStep }),
    ...(buildings && { buildings }),
  };
  const common = { range, window, channel, loss, ...chosen, ...completeRate(parsed, complain) };
  const { title, hasSignalModel } = CHANNEL_RULES[channel];
  if (!hasSignalModel) return common as Radio;
  if (ranges === "smaller")
    complain(["radio", "ranges"], `must be larger on ${title}, where either end's signal counts`);
  const levels = { ...(sensitivity !== undefined && { sensitivity }), ...(noise !== undefined && { noise }) };
  const propagation = completePropagation(parsed.propagation, complain);
  return { ...common, power, propagation, ...levels, ...(access && { access }) } as Radio;
}

/** A further radio has the `channel`, `control` and `roundToStep` of the main one, unless it says otherwise. It heeds buildings if that does. */
export function completeFurtherRadios(
  parsed: z.output<typeof furtherRadios>,
  main: ParsedRadio,
  complain: Complain,
  heedsBuildings: boolean,
): Record<string, Radio> {
  const entries = Object.entries(parsed).map(([name, { channel = main.channel, control = main.control, ...keys }]) => {
    const cause = name === MAIN_RADIO_NAME ? "must not be main, whose keys are under radio" : whyNoId(name);
    if (cause !== undefined) complain(["radios", name], `a radio's name ${cause}`);
    const complainHere: Complain = ([, ...path], message) => complain(["radios", name, ...path], message);
    return [
      name,
      completeRadio({ roundToStep: main.roundToStep, ...keys, channel, control }, complainHere, heedsBuildings),
    ];
  });
  if (entries.length >= LIMITS.radios) complain(["radios"], `a run may have at most ${LIMITS.radios} radios`);
  return Object.fromEntries(entries);
}
