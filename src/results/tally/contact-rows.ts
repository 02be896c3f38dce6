import type { ContactRow } from "../rows.js";

const LINKS_A_PAGE = 1024;
const NUMBERS_A_ROW = 4;
const NAMES_A_ROW = 3;

/** The rows of consecutive links. A row that has not arrived has no names. */
interface Page {
  numbers: Float64Array;
  names: (string | undefined)[];
}

/**
 * Passes on the rows of contacts.csv in the order in which their links opened. One link that lasts long holds back all
 * later ones, which are millions in a city, so they wait in flat arrays and not as objects.
 */
export class ContactRows {
  readonly #pages = new Map<number, Page>();
  readonly #take: (row: ContactRow) => void;
  #next = 0;
  #highest = -1;

  constructor(take: (row: ContactRow) => void) {
    this.#take = take;
  }

  put(link: number, { a, b, radio, open, close, aToB, bToA }: ContactRow): void {
    const pageNumber = Math.floor(link / LINKS_A_PAGE);
    const place = link % LINKS_A_PAGE;
    const page = this.#pages.get(pageNumber) ?? {
      numbers: new Float64Array(NUMBERS_A_ROW * LINKS_A_PAGE),
      names: Array(NAMES_A_ROW * LINKS_A_PAGE),
    };
    this.#pages.set(pageNumber, page);
    page.numbers.set([open, close, aToB, bToA], NUMBERS_A_ROW * place);
    page.names.splice(NAMES_A_ROW * place, NAMES_A_ROW, a, b, radio);
    this.#highest = Math.max(this.#highest, link);
    while (this.#releaseNext()) this.#advance();
  }

  /** Gives up on the rows that are missing. */
  drain(): void {
    for (; this.#next <= this.#highest; this.#advance()) this.#releaseNext();
  }

  /** Says whether that row had arrived. */
  #releaseNext(): boolean {
    const page = this.#pages.get(Math.floor(this.#next / LINKS_A_PAGE));
    const place = this.#next % LINKS_A_PAGE;
    if (page?.names[NAMES_A_ROW * place] === undefined) return false;
    const [a, b, radio] = page.names.slice(NAMES_A_ROW * place, NAMES_A_ROW * (place + 1)) as string[];
    const [open, close, aToB, bToA] = page.numbers.subarray(NUMBERS_A_ROW * place);
    this.#take({ a, b, open, close, aToB, bToA, ...(radio !== undefined && { radio }) });
    return true;
  }

  #advance(): void {
    if (++this.#next % LINKS_A_PAGE === 0) this.#pages.delete(this.#next / LINKS_A_PAGE - 1);
  }
}
