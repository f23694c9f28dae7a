// `--pivot`: turns the rows of a grouping by some keys and one more column into a row for each key, with a column for
// each value of that one. Its header is known only once all rows have come, so the engine plans the later steps then.

import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { MAX_COLUMNS } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import { type Batch, type Kind, numberedOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import type { TableShape } from '../../base/table/table.js';
import { quoted } from '../../base/text.js';
import { EqualKeys } from '../../keys/equal-keys.js';
import { KeyList } from '../../keys/key-list.js';
import { KeyTable } from '../../keys/key-table.js';
import { RowSorter, renumbered } from '../../spill/row-sorter.js';
import type { MarkedType } from '../../values/marks.js';

/** The groups have the key's columns, then the pivot's, and last the aggregate. They are numbered by first sight. */
export class Pivot {
  /** The labels of the new columns so far. */
  private readonly labels: string[] = [];
  private readonly columns = new KeyTable();
  private readonly keyColumns: number[];
  private readonly keys: EqualKeys;
  private readonly labelKeys: EqualKeys;
  private readonly byKey: RowSorter;
  private byPlace?: RowSorter;

  constructor(
    private readonly groups: TableShape,
    private readonly memory: number,
  ) {
    const { header, types, file } = groups;
    const parts = header.map((_, column) => ({ declared: (types?.[column] as MarkedType | undefined)?.format }));
    this.keyColumns = [...header.keys()].slice(0, -2);
    this.keys = new EqualKeys(parts.slice(0, -2));
    this.labelKeys = new EqualKeys(parts.slice(-2, -1));
    this.byKey = new RowSorter({ width: header.length, files: [file] }, memory / 4);
  }

  /** The column of the groups that each column of the result comes from. */
  get sources(): number[] {
    return [...this.keyColumns, ...this.labels.map(() => this.groups.header.length - 1)];
  }

  get header(): string[] {
    return [...this.groups.header.slice(0, -2), ...this.labels];
  }

  add(batch: Batch): void {
    const { labels, keyColumns, groups } = this;
    for (const [row, column] of this.columnsOf(batch).entries())
      if (column === labels.length) labels.push(batch.text(row, keyColumns.length));
    if (keyColumns.length + labels.length > MAX_COLUMNS) {
      const message = `${option('pivot')}: ${quoted(groups.header[keyColumns.length])} has more than 100,000 values, and so many columns are the limit`;
      throw new CsvjetError('limit-exceeded', message, {
        file: groups.file,
        hint: `${option('groupBy')} gives a row for each instead`,
      });
    }
    this.byKey.addPlaced(batch, this.keys.encode(batch, keyColumns));
  }

  *finish(events: Events): Generator<Batch | undefined> {
    const { keyColumns, labels, groups } = this;
    const width = keyColumns.length + labels.length;
    const byPlace = new RowSorter({ width, files: [groups.file] }, this.memory / 4);
    const [builder, places] = [new BatchBuilder({ width, typed: groups.typed }), new KeyList()];
    this.byPlace = byPlace;
    let key: Buffer | undefined;
    let cells = new Map<number, [string, Kind]>();
    function endRow(isLast: boolean): void {
      for (let column = 0; key && column < width; column++) {
        const cell = cells.get(column);
        if (cell) builder.addText(...cell);
        else builder.addNull();
      }
      if (key) builder.endRow();
      if (!builder.isFull && !isLast) return;
      if (builder.rowCount > 0) byPlace.addRows(builder.finish(numberedOrigins(groups.file, 1)), places);
      byPlace.settle();
      places.clear();
    }
    for (const batch of this.byKey.batches('pivoting', events)) {
      yield undefined;
      if (!batch) continue;
      const [{ bytes, offsets }, columns] = [this.keys.encode(batch, keyColumns), this.columnsOf(batch)];
      const cellAt = (row: number, column: number): [string, Kind] => [
        batch.text(row, column),
        batch.kind(row, column),
      ];
      for (let row = 0; row < batch.rowCount; row++) {
        if (!key?.equals(bytes.subarray(offsets[row], offsets[row + 1]))) {
          endRow(false);
          key = Buffer.from(bytes.subarray(offsets[row], offsets[row + 1]));
          cells = new Map(keyColumns.map((column) => [column, cellAt(row, column)]));
          places.addCount(batch.origins.number(row));
          places.endKey();
        }
        cells.set(keyColumns.length + columns[row], cellAt(row, keyColumns.length + 1));
      }
    }
    endRow(true);
    this.byKey.close();
    yield* renumbered(byPlace.batches('writing', events));
  }

  close(): void {
    this.byKey.close();
    this.byPlace?.close();
  }

  /** The new column of each row, from 0. */
  private columnsOf(batch: Batch): Int32Array {
    const columns = new Int32Array(batch.rowCount);
    this.columns.lookUpAll(this.labelKeys.encode(batch, [this.keyColumns.length]), columns, true);
    return columns;
  }
}
