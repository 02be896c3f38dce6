// What the replay says of a moment, and of its own signs.
import { count, counted } from "../../../base/numbers.js";
import { TERMS } from "../../../results/text/terms.js";
import { type Scene, tenthsAt, type Vehicle } from "../../charts/run/scene.js";
import { holderAt } from "./message-trail.js";

export function momentText(scene: Scene, present: readonly Vehicle[]): string {
  const { time, message, kind, data } = scene;
  const here = `${counted(present.length, "vehicle")} here`;
  if (message) {
    const holder = holderAt(message, time);
    if (holder === undefined) return `${here}, and ${message.id} is not made yet`;
    if (message.stops.length < 2) return `${here}, and ${message.id} started at ${data.names[holder]}`;
    const hasArrived = time >= (message.deliveredAt ?? Infinity);
    return `${here}, and ${message.id} ${hasArrived ? "has reached" : "is at"} ${data.names[holder]}`;
  }
  const wanting = present.filter((vehicle) => scene.hasProgress(vehicle));
  if (wanting.length === 0) return here;
  const decoded = count(wanting.filter((vehicle) => tenthsAt(vehicle, time) === 10).length);
  const have = kind === "file" ? "have the file" : "have all their files";
  if (wanting.length === present.length) return `${decoded} of the ${count(present.length)} here ${have}`;
  return `${here}; ${decoded} of the ${count(wanting.length)} that want something ${have}`;
}

export function legendText(scene: Scene): string {
  const { place, infostations, messages } = scene.data;
  const isUnplaced = place.kind === "contacts";
  const sentences = [
    scene.showsProgress && `A vehicle fills as its rank grows. ${TERMS.rank}`,
    scene.showsProgress &&
      !scene.vehicles.every((vehicle) => scene.hasProgress(vehicle)) &&
      "A grey one wants nothing.",
    "Lines are open links.",
    infostations.length > 0 && `Triangles are infostations${isUnplaced ? "" : ", with their range shaded"}.`,
    isUnplaced && "The nodes have no positions, so they stand on a ring.",
    messages && "A pink line is the way of the selected message, with a square where it was handed on.",
    "Click a vehicle to follow it.",
  ];
  return sentences.filter(Boolean).join(" ");
}
