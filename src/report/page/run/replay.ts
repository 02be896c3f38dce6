// The replay's controls. road-view.ts draws it.

import type { Scene } from "../../charts/run/scene.js";
import { button, el, labelled, onWidth } from "../parts/dom.js";
import { onTheme } from "../parts/theme.js";
import { legendText, momentText } from "./replay-text.js";
import { RoadView } from "./road-view.js";
import { select } from "./selection.js";

const PACES = [1, 3, 10, 30, 100, 300];
/** At first, a vehicle's trip takes about this many seconds to watch. */
const TRIP_SECONDS = 20;
/** A pointer that moves further than this, in pixels, drags and does not click. */
const DRAG = 4;

export function replay(scene: Scene): HTMLElement[] {
  const canvas = el("canvas", { role: "img", "aria-label": "The vehicles at the time of the replay" });
  const view = new RoadView(scene, canvas);
  const stage = el("div", {}, canvas);
  const scrubber = el("input", { id: "time", type: "range", min: scene.start, max: scene.end, step: "any" });
  const zoom = el("input", { id: "zoom", type: "range", min: 0, max: 8, step: 0.25, value: 0 });
  const pace = el("select", { id: "pace" }, ...PACES.map((value) => el("option", { value }, `${value}×`)));
  const status = el("output", { id: "clock", for: "time", "aria-live": "off" });
  const [{ enter, leave }] = scene.vehicles;
  pace.value = String(PACES.findLast((value) => value <= (leave - enter) / TRIP_SECONDS) ?? 1);

  const draw = (): void => {
    const present = view.draw();
    scrubber.value = String(scene.time);
    scrubber.setAttribute("aria-valuetext", `${scene.time.toFixed(1)} seconds`);
    status.textContent = `${scene.time.toFixed(1)} s: ${momentText(scene, present)}`;
  };
  let frame: number | undefined;
  const pause = (): void => {
    if (frame !== undefined) cancelAnimationFrame(frame);
    frame = undefined;
    play.textContent = "Play";
  };
  const advance = (before: number): void => {
    frame = requestAnimationFrame((now) => {
      scene.seek(scene.time + (Math.min(250, Math.max(0, now - before)) / 1000) * Number(pace.value));
      if (scene.time < scene.end) advance(now);
      else pause();
    });
  };
  const start = (): void => {
    if (scene.time >= scene.end) scene.seek(scene.start);
    play.textContent = "Pause";
    advance(performance.now());
  };
  const play = button("Play", () => (frame === undefined ? start() : pause()), { id: "play" });

  scrubber.addEventListener("input", () => scene.seek(Number(scrubber.value)));
  zoom.addEventListener("input", () => {
    view.zoom = 2 ** Number(zoom.value);
    draw();
  });
  let dragged = 0;
  canvas.addEventListener("pointerdown", () => (dragged = 0));
  canvas.addEventListener("pointermove", ({ buttons, movementX, movementY, offsetX, offsetY }) => {
    canvas.title = view.vehicleAt([offsetX, offsetY])?.id ?? "";
    canvas.style.cursor = canvas.title === "" ? "" : "pointer";
    dragged += buttons === 1 ? Math.abs(movementX) + Math.abs(movementY) : 0;
    if (buttons !== 1 || dragged <= DRAG) return;
    view.pan([movementX, movementY]);
    draw();
  });
  canvas.addEventListener("click", ({ offsetX, offsetY }) => {
    const vehicle = view.vehicleAt([offsetX, offsetY]);
    if (vehicle && dragged <= DRAG) select(vehicle);
  });
  scene.on("time", draw);
  for (const change of ["selection", "message"] as const)
    scene.on(change, () => {
      view.follow();
      draw();
    });
  onTheme(draw);
  onWidth(stage, (width) => {
    view.width = width;
    draw();
  });

  const controls = [play, labelled("Time", scrubber, "wide"), labelled("Speed", pace), labelled("Zoom", zoom)];
  const credit = scene.ground?.credit ? [el("p", { class: "note" }, scene.ground.credit)] : [];
  return [
    stage,
    ...credit,
    el("div", { class: "controls" }, ...controls),
    el("p", { class: "note" }, status, ". ", legendText(scene)),
  ];
}
