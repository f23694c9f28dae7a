// What a check of rows is, and what it is made from.
import type { Batch } from '../base/table/batch.js';
import type { Resolved } from '../values/expression/tree.js';
import type { Field } from '../values/schema/schema.js';
import type { Remark } from './finding.js';
import type { FindingCode } from './report.js';

/** A fault in a batch. `row` and `column` are indexes into it; a fault of a whole row has no column. */
export interface RowFault {
  code: FindingCode;
  row: number;
  column?: number;
  /** The name of the field, if it has no column. */
  field?: string;
  /** The condition of a `rule-error`. */
  rule?: string;
  /** The columns whose cells it is about, if there are several. It gives way to an error in any of them. */
  involves?: readonly number[];
  /** Called only for the errors that are listed, while the batch is valid. */
  describe(): Omit<Remark, 'value'>;
}

/** Finds the faults in a batch. It remembers nothing, so any thread can take any batch. */
export type BatchCheck = (batch: Batch) => RowFault[];

export interface JsonSchemaSettings {
  /** As JSON text. */
  jsonSchema: string;
  /** The name of each of the first columns of the batches. */
  names: string[];
  /** The required names that the header lacks. */
  lacking: string[];
  /** The names in the header that `propertyNames` refuses. */
  misnamed: string[];
  /** The texts that mean no value. */
  nulls: readonly string[];
  /** Whether the input says which JSON type each cell has. */
  hasJsonTypes: boolean;
}

export interface RuleSettings {
  text: string;
  condition: Resolved;
  /** The place in the batches of each column that it uses. */
  places: number[];
}

/** What it takes to make a `BatchCheck` on any thread: plain data. */
export interface CheckSettings {
  /** One for each of the first columns of the batches. */
  fields?: Field[];
  row?: JsonSchemaSettings;
  rules?: RuleSettings[];
  /** Whether to look for the marks of a merge conflict in the first column. */
  findsMarkers?: boolean;
}
