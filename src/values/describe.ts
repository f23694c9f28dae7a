import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { uniqueNames } from '../base/table/names.js';
import type { Table } from '../base/table/table.js';
import { mayBeUnsplit } from './infer.js';
import { declaredField, knownType, originOf } from './marks.js';
import { findSeparators, numberStyle } from './number-facts.js';
import type { ValueFormat } from './parsers/field.js';
import { Profile } from './profile.js';
import { ColumnSample, sampleRows } from './sample.js';

/** A field of a Table Schema, with no property that has its default. */
export interface FieldDescriptor extends ValueFormat {
  name: string;
}

export interface Description {
  fields: FieldDescriptor[];
  /** The number of rows that were looked at. */
  rows: number;
  /** Whether those were all of them. */
  isWhole: boolean;
  /** The offset in the input of the last of them, where the format has offsets: for estimating the total. */
  lastRowByte?: number;
}

/**
 * Describes each column by a sample, or with `whole` by every row. All rows that were looked at fit the fields.
 * It reads the table, and leaves it for the caller to close.
 */
export async function describeColumns(table: Table, options: Options, { whole = false } = {}): Promise<Description> {
  const profiles = table.header.map(() => new Profile(numberStyle(options), options.dateOrder));
  const unsettled = new Set(profiles.keys());
  let rows = 0;
  let lastRowByte: number | undefined;

  function study(batch: Batch): void {
    for (const column of unsettled) {
      const [profile, isTyped] = [profiles[column], originOf(table, column) !== 'text'];
      const isOpen = new ColumnSample([batch], column).every((bytes, start, end, kind) =>
        profile.add(bytes, start, end, isTyped ? kind : undefined),
      );
      if (!isOpen) unsettled.delete(column);
    }
    rows += batch.rowCount;
    lastRowByte = batch.origins.byte(batch.rowCount - 1);
  }

  const { sample, batches, isWhole } = await sampleRows(table, options);
  const separators = findSeparators(mayBeUnsplit(table) ? { ...table, delimiter: ',' } : table, sample, options);
  for await (const batch of whole ? batches : sample) study(batch);
  const fields = uniqueNames(table.header).map((name, column) => {
    // Parquet states its types, which hold also where a column's values are all whole, or all null.
    const stated = originOf(table, column) === 'source' ? knownType(table, column)?.type : undefined;
    const found = declaredField(table, column, options) ?? profiles[column].describe(separators);
    const isVague = stated === 'number' && found.type === 'integer';
    const isBlank = stated && stated !== 'json' && stated !== 'any' && profiles[column].evidence.seen === 0;
    return { name, ...(stated && (isVague || isBlank) ? { type: stated } : found) };
  });
  return { fields, rows, isWhole: whole || isWhole, lastRowByte };
}
