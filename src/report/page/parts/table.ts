import { count } from "../../../base/numbers.js";
import { button, type Child, el, labelled } from "./dom.js";

/** A cell with more characters may be broken into lines. */
const LONGEST_UNBROKEN = 24;
const ROWS_A_PAGE = 50;

/** The first `leftColumns` hold text, and so may others, by `textColumns`. The last cell of a short row spans the rest. */
export function table(
  name: string,
  header: string[],
  rows: Child[][],
  leftColumns = 1,
  textColumns: number[] = [],
): HTMLElement {
  const row = (tag: "th" | "td", cells: Child[]): HTMLElement =>
    el(
      "tr",
      {},
      ...cells.map((cell, column) => {
        const span = column === cells.length - 1 ? header.length - column : 1;
        const isText = column < leftColumns || textColumns.includes(column);
        const { length } = (cell instanceof Node ? cell.textContent : cell) || "";
        const isLong = (isText || span > 1) && length > LONGEST_UNBROKEN;
        return el(
          tag,
          { class: `${span > 1 ? "remark" : isText ? "text" : ""}${isLong ? " long" : ""}`, colspan: span },
          cell,
        );
      }),
    );
  const body = el("tbody");
  for (const cells of rows) body.append(row("td", cells));
  const whole = el("table", {}, el("thead", {}, row("th", header)), body);
  const scroller = el("div", { class: "scroller", tabindex: 0, role: "region", "aria-label": name }, whole);
  const hint = el("p", { class: "note scrolls" });
  new ResizeObserver(() => {
    const ways = [
      scroller.scrollWidth > scroller.clientWidth + 1 && "sideways",
      scroller.scrollHeight > scroller.clientHeight + 1 && "down",
    ].filter(Boolean);
    hint.textContent = ways.length > 0 ? `Scroll the table ${ways.join(" and ")} for more.` : "";
  }).observe(scroller);
  return el("div", { class: "table" }, scroller, hint);
}

/** A long table, a page at a time, with a box that keeps only the rows which have some text. */
export function searchableTable<Item>(
  items: readonly Item[],
  textOf: (item: Item) => string,
  draw: (items: Item[]) => HTMLElement,
): HTMLElement {
  const search = el("input", { type: "search", autocomplete: "off" });
  const status = el("span", { class: "note", role: "status" });
  const stage = el("div");
  let first = 0;
  const show = (by = 0): void => {
    const wanted = search.value.trim().toLowerCase();
    const found = items.filter((item) => textOf(item).toLowerCase().includes(wanted));
    first = by === 0 ? 0 : first + by;
    const page = found.slice(first, first + ROWS_A_PAGE);
    status.textContent =
      page.length > 0
        ? `Rows ${count(first + 1)} to ${count(first + page.length)} of ${count(found.length)}`
        : "No row has that text.";
    earlier.disabled = first === 0;
    later.disabled = first + ROWS_A_PAGE >= found.length;
    stage.replaceChildren(draw(page));
  };
  const earlier = button("Earlier rows", () => show(-ROWS_A_PAGE));
  const later = button("Later rows", () => show(ROWS_A_PAGE));
  search.addEventListener("input", () => show());
  show();
  const pages = items.length > ROWS_A_PAGE ? [earlier, later] : [];
  return el(
    "div",
    {},
    items.length > 10 && el("div", { class: "controls" }, labelled("Find", search), ...pages, status),
    stage,
  );
}
