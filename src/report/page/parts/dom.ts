// Elements are only ever made here, and text only ever becomes a text node, so no id can turn into markup.

export type Child = Node | string | null | undefined | false;

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | number> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.flatMap((child) => child || []));
  return element;
}

export function button(text: string, action: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const element = el("button", { type: "button", ...attributes }, text);
  element.addEventListener("click", action);
  return element;
}

export function labelled(text: string, control: HTMLElement, className = ""): HTMLElement {
  return el("label", { class: className }, el("span", {}, text), control);
}

export function section(id: string, title: string, ...children: Child[]): HTMLElement {
  return el("section", { id }, el("h2", {}, title), ...children);
}

export const note = (...children: Child[]): HTMLElement => el("p", { class: "note" }, ...children);

/** A large figure, its details, and what its term means. */
export function card(name: string, figure: string, detail: string | string[], meaning = ""): HTMLElement {
  return el(
    "div",
    { class: "card" },
    el("dt", {}, name),
    el("dd", { class: "figure" }, figure),
    ...[detail].flat().map((line) => el("dd", { class: "detail" }, line)),
    meaning !== "" && el("dd", { class: "meaning" }, meaning),
  );
}

/** Brings a section into view, and moves the keyboard's focus there. */
export function goTo(id: string): void {
  const heading = document.querySelector<HTMLElement>(`#${id} h2`);
  heading?.setAttribute("tabindex", "-1");
  heading?.focus({ preventScroll: true });
  heading?.scrollIntoView();
}

export function download(name: string, type: string, text: string): void {
  const url = URL.createObjectURL(new Blob([text], { type }));
  el("a", { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10_000);
}

/** Calls `draw` with the element's width, now and whenever that changes. */
export function onWidth(element: HTMLElement, draw: (width: number) => void): void {
  let width = 0;
  new ResizeObserver(() => {
    if (element.clientWidth === width) return;
    width = element.clientWidth;
    // Drawing changes the element's height, which an observer may not do to what it observes.
    requestAnimationFrame(() => draw(width));
  }).observe(element);
}

/** Sizes and clears a canvas, and returns a context that draws in CSS pixels. */
export function contextOf(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  canvas.style.width = `${width}px`;
  canvas.style.height = `${height}px`;
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}
