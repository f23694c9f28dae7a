/** One row that differs. `before` and `after` have a cell for each of the summary's `columns`. */
export interface DiffExample {
  change: 'added' | 'removed' | 'changed';
  before?: string[];
  after?: string[];
  /** The physical line, or a worksheet's row, where the format has one. */
  oldLine?: number;
  newLine?: number;
  /** Positions in `columns`, from 0. */
  changedColumns: number[];
}

/** How two tables differ. It is plain data, from which every report of `diff` is made. */
export interface DiffSummary {
  /** The names of the two inputs. */
  old: string;
  new: string;
  same: boolean;
  /** These four count rows. */
  added: number;
  removed: number;
  changed: number;
  unchanged: number;
  /** The cells that differ only in spelling, and so count as equal. */
  respelt: number;
  columnsAdded: string[];
  columnsRemoved: string[];
  /** Pairs of a removed and an added column that are likely to be one. */
  renames: { from: string; to: string }[];
  /** The columns that were compared, the key's among them. */
  columns: string[];
  /** Empty if whole rows were matched. */
  key: string[];
  /** For each column, the number of rows in which it changed. */
  changedByColumn: Record<string, number>;
  /** The first rows of each kind of change. */
  examples: DiffExample[];
}
