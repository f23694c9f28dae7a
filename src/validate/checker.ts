import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { Header, LabelFault } from '../values/schema/labels.js';
import type { Field } from '../values/schema/schema.js';
import type { Remark } from './log.js';
import type { FindingCode } from './report.js';

/** A fault in a batch. `row` and `column` are indexes into it; a fault of a whole row has no column. */
export interface RowFault {
  code: FindingCode;
  row: number;
  column?: number;
  /** Called only for the errors that are listed, while the batch is valid. */
  describe(): Omit<Remark, 'value'>;
}

/** Finds the faults in a batch, in the order of its rows. It remembers nothing, so any thread can take any batch. */
export type BatchCheck = (batch: Batch) => RowFault[];

/** What it takes to make a `BatchCheck` on any thread: plain data. */
export type CheckSettings =
  /** One field for each column of the batches. */
  | { fields: Field[] }
  /** A JSON Schema as JSON text, each column's name, the required names that the header lacks, and texts for no value. */
  | { jsonSchema: string; names: string[]; lacking: string[]; nulls: readonly string[] };

/** Checks rows against each other and against other tables. It must see every row, in order. */
export interface KeyCheck {
  /** Adds to `faults`, which holds those that the row's cells have. */
  check(batch: Batch, row: number, faults: RowFault[]): void;
  /** Takes a row whose structure is wrong, so that its cells may be in the wrong columns. */
  passOver?(batch: Batch, row: number): void;
}

/** How a schema applies to one table. */
export interface TablePlan {
  labelFaults: LabelFault[];
  /** The columns to read. */
  columns: number[];
  settings?: CheckSettings;
  keys?: KeyCheck;
}

export interface Planner {
  /** The columns that the schema names. */
  names: readonly string[];
  plan(table: Header): TablePlan;
}

export async function createBatchCheck(settings: CheckSettings, options: Options): Promise<BatchCheck> {
  if ('fields' in settings) return (await import('./rules/cells.js')).cellCheck(settings.fields, options);
  return (await import('./json-schema/rows.js')).rowCheck(settings);
}
