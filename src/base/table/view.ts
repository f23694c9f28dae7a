// The rows that go from step to step. A view points into batches and copies no cell: a filter changes its list of rows,
// and a new column is a batch of its own beside the others. Cells are copied once, when a view is gathered for a writer.
import type { ErrorDetails } from '../errors.js';
import { type Batch, mapOrigins, type RowOrigins } from './batch.js';

/** In a list of rows: there is no such row, so its cells are null. */
export const NO_ROW = 0xffffffff;

/** A batch that holds some of a view's columns. */
export interface Part {
  readonly batch: Batch;
  /** The batch's row for each row of the view. Without it, the two have the same rows. */
  readonly rows?: Uint32Array;
}

/** Where a column's cells are: in which part, and at which position in that part's rows. */
export interface ColumnPlace {
  readonly part: number;
  readonly position: number;
}

/** The place of each column of a table. A column that nothing needs is not decoded, and has none. */
export type Layout = readonly (ColumnPlace | undefined)[];

/** The layout of a table of `width` columns, in a batch whose rows hold `columns` in that order. */
export function layoutOf(columns: readonly number[], width = columns.length): Layout {
  const layout = new Array<ColumnPlace | undefined>(width).fill(undefined);
  for (const [position, column] of columns.entries()) layout[column] ??= { part: 0, position };
  return layout;
}

/** Some rows of a table. Like a batch, it is valid only until the next is asked for. */
export class View {
  /** The first part tells where the rows came from. */
  constructor(
    readonly parts: readonly Part[],
    readonly layout: Layout,
    readonly rowCount: number,
    /** Where the first part's rows keep their own width: how many of their cells are columns. The rest are surplus. */
    readonly named = layout.length,
  ) {}

  static of(batch: Batch, layout: Layout): View {
    return new View([{ batch }], layout, batch.rowCount);
  }

  get origins(): RowOrigins {
    const [{ batch, rows }] = this.parts;
    if (!rows) return batch.origins;
    return {
      ...mapOrigins(batch.origins, (row) => rows[row]),
      // The list belongs to a step, which will reuse it.
      keep() {
        const copy = rows.slice();
        return mapOrigins(batch.origins.keep(), (row) => copy[row]);
      },
    };
  }

  /** The details of an error about a cell. One that a step has made has the place of its row. */
  locate(row: number, column: number): ErrorDetails {
    const place = this.layout[column];
    return this.origins.locate(row, place?.part === 0 ? place.position : 0);
  }

  /** The listed rows, in that order and maybe repeated. The list must stay as it is while the result is in use. */
  pickRows(list: Uint32Array): View {
    const parts = this.parts.map(({ batch, rows }) => ({ batch, rows: rows ? pickFrom(rows, list) : list }));
    return new View(parts, this.layout, list.length, this.named);
  }

  /** Like `pickRows`, for a list that rises, which spares the work if it leaves no row out. */
  keepRows(list: Uint32Array): View {
    return list.length === this.rowCount ? this : this.pickRows(list);
  }

  slice(from: number, to = this.rowCount): View {
    if (from === 0 && to === this.rowCount) return this;
    const parts = this.parts.map(({ batch, rows }) =>
      rows ? { batch, rows: rows.subarray(from, to) } : { batch: batch.slice(from, to) },
    );
    return new View(parts, this.layout, to - from, this.named);
  }

  /** Adds last columns. `positions` has the place of each in the part's rows, or -1 if nothing needs it. */
  append(part: Part, positions: readonly number[] = [0]): View {
    const added = positions.map((position) => (position < 0 ? undefined : { part: this.parts.length, position }));
    return new View([...this.parts, part], this.layout.concat(added), this.rowCount, this.named);
  }

  pickColumns(columns: readonly number[]): View {
    return new View(
      this.parts,
      columns.map((column) => this.layout[column]),
      this.rowCount,
      this.named,
    );
  }
}

function pickFrom(rows: Uint32Array, list: Uint32Array): Uint32Array {
  const picked = new Uint32Array(list.length);
  for (let row = 0; row < list.length; row++) picked[row] = rows[list[row]];
  return picked;
}

let zeros = new Uint32Array(0);

/** A part that gives each of `rowCount` rows the first row of `batch`. */
export function repeated(batch: Batch, rowCount: number): Part {
  if (zeros.length < rowCount) zeros = new Uint32Array(2 * rowCount);
  return { batch, rows: zeros.subarray(0, rowCount) };
}
