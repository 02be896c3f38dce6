// The controls that choose a vehicle.
import type { Scene, Vehicle } from "../../charts/run/scene.js";
import { button, el, labelled } from "../parts/dom.js";
import { select } from "./selection.js";

const MOST_SUGGESTED = 500;

/** Those whose id has the text, the best first: "7" finds car-7 before car-17, and a measured vehicle before another. */
function matching(vehicles: readonly Vehicle[], typed: string): Vehicle[] {
  const text = typed.trim().toLowerCase();
  const merit = ({ id, measured }: Vehicle): number =>
    4 * Number(id === typed.trim()) +
    2 *
      Number(
        id
          .toLowerCase()
          .split(/[-._ ]/)
          .includes(text),
      ) +
    Number(measured);
  return vehicles
    .filter(({ id }) => id.toLowerCase().includes(text))
    .sort((one, other) => merit(other) - merit(one) || one.id.length - other.id.length);
}

export function vehicleSearch(scene: Scene): HTMLElement {
  const { vehicles } = scene;
  const search = el("input", { id: "search", type: "search", list: "ids", autocomplete: "off" });
  const suggestions = el("datalist", { id: "ids" });
  const verdict = el("span", { class: "note", role: "status" });
  const suggest = (): void => {
    const found = matching(vehicles, search.value);
    verdict.textContent = found.length > 0 ? "" : "No vehicle here has such an id.";
    suggestions.replaceChildren(...found.slice(0, MOST_SUGGESTED).map(({ id }) => el("option", { value: id })));
  };
  const choose = (): void => {
    const [found] = search.value.trim() === "" ? [] : matching(vehicles, search.value);
    if (found) select(found);
  };
  search.addEventListener("focus", suggest);
  search.addEventListener("input", (event) => {
    // What is typed may be only the start of an id, so it waits for Enter. A suggestion that is picked is a whole one.
    if (((event as InputEvent).inputType ?? "insertReplacementText") === "insertReplacementText") choose();
    suggest();
  });
  search.addEventListener("keydown", ({ key }) => key === "Enter" && choose());
  scene.on("selection", () => {
    search.value = "";
    search.placeholder = scene.selected?.id ?? "";
    verdict.textContent = "";
  });
  const step = (by: number) => (): void =>
    select(vehicles[(vehicles.indexOf(scene.selected as Vehicle) + by + vehicles.length) % vehicles.length]);
  const steps = [button("Previous", step(-1)), button("Next", step(1))];
  return el("div", { class: "controls" }, labelled("Find by id", search), suggestions, ...steps, verdict);
}
