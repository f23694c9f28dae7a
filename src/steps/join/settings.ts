// What both ways of joining know of a join, and how they lay out its rows.
import type { JoinType } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import { CellGatherer } from '../../base/table/gather.js';
import { type Layout, View } from '../../base/table/view.js';
import type { EqualPart } from '../../keys/equal-keys.js';

/** The main input is the left table, and the joined one the right. */
export interface JoinSettings {
  type: JoinType;
  /** The right table's name. */
  file: string;
  /** The key's columns in each table, how they are compared, and their names in the left one. */
  leftKey: number[];
  rightKey: number[];
  parts: EqualPart[];
  keyNames: string[];
  /** The right table's column for each column that is added. */
  added: number[];
}

/** The right table's rows as they are held: first the added columns that the run needs, and then the key's. */
export interface RightCells {
  /** The right table's column for each cell. */
  columns: number[];
  /** The positions among those of the key's columns, and of each added column; -1 if nothing needs it. */
  key: number[];
  added: number[];
}

export function rightCells({ added, rightKey }: JoinSettings, kept: readonly number[], width: number): RightCells {
  const needed = new Set(kept);
  const columns: number[] = [];
  const positions = added.map((column, index) => (needed.has(width + index) ? columns.push(column) - 1 : -1));
  return { columns, key: rightKey.map((column) => columns.push(column) - 1), added: positions };
}

/** Makes joined rows of the right table's rows that have no match. Their key stands in the left table's key columns. */
export class RightOnly {
  private readonly gatherer = new CellGatherer();
  private readonly layout: Layout;

  constructor(
    { leftKey }: JoinSettings,
    { key, added }: RightCells,
    width: number,
    private readonly kept: readonly number[],
  ) {
    const left = Array.from({ length: width }, (_, column) => key[leftKey.indexOf(column)] ?? -1);
    this.layout = [...left, ...added].map((position) => (position < 0 ? undefined : { part: 0, position }));
  }

  /** The `kept` columns of some rows, by default all. The result is valid until the next call. */
  rowsOf(batch: Batch, rows?: Uint32Array): Batch {
    return this.gatherer.gather(new View([{ batch, rows }], this.layout, rows?.length ?? batch.rowCount), this.kept);
  }
}
