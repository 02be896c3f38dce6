// A trace's file as rows of cells, whether it is text or Parquet.
import type { Take } from "../../table/delimited.js";
import type { Layout } from "../../table/layout.js";

export interface Table extends Layout {
  /** Only the `wanted` cells need be filled in. A line may be `longest` characters long. */
  each(take: Take, needs: { wanted: number[]; longest?: number }): Promise<void>;
}
