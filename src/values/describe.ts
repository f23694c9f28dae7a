import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import { uniqueNames } from '../base/table/names.js';
import type { Table } from '../base/table/table.js';
import { allowsDecimalCommas } from './infer.js';
import type { ValueFormat } from './parsers/field.js';
import { KindProfile, type Profile, TextProfile } from './profile.js';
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
  const hasCommas = allowsDecimalCommas(table, options);
  const profiles = table.header.map((): Profile => (table.typed ? new KindProfile() : new TextProfile(hasCommas)));
  const unsettled = new Set(profiles.keys());
  let rows = 0;
  let lastRowByte: number | undefined;

  function study(batch: Batch): void {
    for (const column of unsettled) {
      const profile = profiles[column];
      const isOpen = new ColumnSample([batch], column).every((bytes, start, end, kind) =>
        profile.add(bytes, start, end, kind),
      );
      if (!isOpen) unsettled.delete(column);
    }
    rows += batch.rowCount;
    lastRowByte = batch.origins.byte(batch.rowCount - 1);
  }

  const peeked = whole ? undefined : await sampleRows(table, options);
  for await (const batch of peeked?.sample ?? table.read()) study(batch);
  const fields = uniqueNames(table.header).map((name, column) => ({ name, ...profiles[column].describe() }));
  return { fields, rows, isWhole: peeked?.isWhole ?? true, lastRowByte };
}
