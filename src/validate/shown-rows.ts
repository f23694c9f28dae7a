import type { Batch } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';
import { clipped } from './finding.js';
import type { FaultLog } from './log.js';
import type { FileReport } from './report.js';
import { hasSepLine, type SheetRows, sheetRowsOf } from './sheet-rows.js';

/** Gathers what only the HTML report needs of a file: the cells of its faulty rows, and their numbers in a spreadsheet. */
export class ShownRows {
  private header: readonly string[] = [];
  private readonly rows = new Map<number, readonly string[]>();
  private sheetRows?: SheetRows;
  private hasSepLine = false;

  constructor(private readonly log: FaultLog) {}

  inspect(sample: Buffer): void {
    this.hasSepLine = hasSepLine(sample);
  }

  start(table: Table, names: readonly string[]): void {
    this.header = names;
    this.sheetRows = sheetRowsOf(table, this.hasSepLine);
  }

  add(batch: Batch, failed: Iterable<number>): void {
    this.sheetRows?.add(batch);
    for (const row of failed) {
      const number = batch.origins.number(row);
      if (this.log.lists(number)) this.rows.set(number, batch.row(row).map(clipped));
    }
  }

  finish(): FileReport['cells'] {
    return { header: this.header, rows: this.rows, errors: this.log.list(), sheetRows: this.sheetRows };
  }
}
