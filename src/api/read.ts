import type { BadRow } from '../base/events.js';
import type { TableShape } from '../base/table/table.js';
import { readingOptions } from './dialect.js';
import { openForRecords } from './open.js';
import { READ } from './option-rules.js';
import type { ReadOptions } from './options.js';
import { RowHistory } from './row-history.js';
import type { Source } from './source.js';
import { appendRows } from './strings.js';
import { MemoryTable, type Table } from './table.js';
import { rewording } from './wording.js';

/** A table's methods would keep the source and its buffers alive. */
function shapeOnly(table: TableShape): TableShape {
  return Object.fromEntries(
    Object.entries(table).filter(([key, value]) => key !== 'sources' && typeof value !== 'function'),
  ) as unknown as TableShape;
}

/** Reads a source of any format whole, or several as one table. */
export function read(source: Source | readonly Source[], options: ReadOptions = {}): Promise<Table> {
  return rewording(async () => {
    const rows: string[][] = [];
    const errors: BadRow[] = [];
    const history = new RowHistory();
    const { table, found, ...run } = await openForRecords(source, readingOptions('read', options, READ), {
      notices: [],
      errors,
    });
    try {
      for await (const batch of table.read()) {
        history.add(batch);
        appendRows(rows, batch);
      }
    } finally {
      await table.close();
    }
    return new MemoryTable({ shape: shapeOnly(table), rows, found: { ...found }, errors, run, history: () => history });
  });
}
