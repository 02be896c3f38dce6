import { joinNames, splitNames, unpackNumbers } from "./packed-lists.js";

/** Ids and groups, in sorted order. Nodes soon know the same ones, and their tables are then compared place by place. */
export class NameList {
  readonly list: readonly string[];
  readonly text: string;
  readonly places: ReadonlyMap<string, number>;

  constructor(names: Iterable<string>) {
    this.list = [...new Set(names)].sort();
    this.text = joinNames(this.list);
    this.places = new Map(this.list.map((name, place) => [name, place]));
  }

  /** It is this very list if that has them all. */
  with(names: readonly string[]): NameList {
    return names.every((name) => this.places.has(name)) ? this : new NameList([...this.list, ...names]);
  }
}

export type PackedTable = [at: number, names: string, values: Uint8Array];

/** PRoPHET's delivery predictabilities, as they stood at a time. */
export class ChanceTable {
  at: number;
  readonly names: NameList;
  readonly values: Float64Array;

  constructor(at: number, names: NameList, values: Float64Array = new Float64Array(names.list.length)) {
    this.at = at;
    this.names = names;
    this.values = values;
  }

  /** The table has at least the `known` names. */
  static unpack([at, text, bytes]: PackedTable, known: NameList): ChanceTable {
    if (text === known.text) return new ChanceTable(at, known, unpackNumbers(bytes));
    const names = splitNames(text);
    return ChanceTable.#arranged(at, names, unpackNumbers(bytes), known.with(names));
  }

  static #arranged(at: number, names: readonly string[], values: Float64Array, wider: NameList): ChanceTable {
    const table = new ChanceTable(at, wider);
    for (let place = 0; place < names.length; place++) table.values[table.placeOf(names[place])] = values[place];
    return table;
  }

  get packed(): PackedTable {
    return [this.at, this.names.text, new Uint8Array(this.values.buffer)];
  }

  /** `names` must have all of this table's. */
  widenedTo(names: NameList): ChanceTable {
    return names === this.names ? this : ChanceTable.#arranged(this.at, this.names.list, this.values, names);
  }

  placeOf(name: string): number {
    return this.names.places.get(name) ?? -1;
  }

  /** The highest value of these ids and groups. */
  best(names: readonly string[]): number {
    let best = 0;
    for (const name of names) {
      const place = this.placeOf(name);
      if (place >= 0) best = Math.max(best, this.values[place]);
    }
    return best;
  }
}
