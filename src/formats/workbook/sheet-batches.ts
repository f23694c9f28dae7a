import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import { DEFAULT_MAX_RECORD_SIZE } from '../../base/limits.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { type Batch, numberedOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import { countWork } from '../../kernel/kernel.js';
import { evened } from '../common/evened.js';
import type { CellReader } from './cell-reader.js';
import { overLimit, tooLarge } from './errors.js';
import { MAX_GAP_CELLS } from './limits.js';
import { MergeFiller, noteMerges } from './merges.js';
import { type Area, columnLetters } from './references.js';
import type { StoredRows } from './stored.js';
import type { Extent } from './survey.js';
import { SheetView } from './view.js';
import type { SheetScan } from './workbook.js';

/** Empty rows have no cells to fill a batch with. */
const MOST_BATCH_ROWS = 16_384;
const skipHiddenHint = (): string => `${option('skipHidden', true)} leaves out hidden rows and columns`;

/** Turns the stored rows of a sheet into batches, from the first row of its table to the last with content. */
export class SheetBatches {
  private readonly builder = new BatchBuilder({ typed: true });
  /** The worksheet row of each row of the batch. */
  private lines: number[] = [];
  private nextLine: number;
  private nextNumber = 1;
  private gapCells = 0;
  private readonly toldColumns = new Set<number>();

  constructor(
    private readonly file: string,
    private readonly reader: CellReader,
    private readonly extent: Extent,
    private readonly options: Options,
    private readonly events: Events,
  ) {
    this.nextLine = extent.firstRow;
  }

  async *read(scan: SheetScan, area: Area): AsyncGenerator<Batch> {
    const { file, reader, extent, options } = this;
    let view: SheetView | undefined;
    let merges: MergeFiller | undefined;
    try {
      for await (const stored of scan.rows()) {
        view ??= new SheetView(area, scan.facts, options);
        merges ??= new MergeFiller(file, extent, view);
        await reader.strings.loadFor(stored);
        for (const rows of merges.fill(stored)) {
          for (let row = 0; row < rows.rowCount; ) {
            row = this.addRows(rows, row, view);
            if (this.lines.length > 0) yield this.finish();
            await yieldToEventLoop();
            this.events.signal?.throwIfAborted();
          }
        }
      }
      await reader.strings.verify();
    } catch (error) {
      if (this.lines.length > 0) yield this.finish();
      throw error;
    }
    if (view && !options.fillMerged) noteMerges(file, view, extent, this.nextLine - 1, this.events);
  }

  /** Adds rows from `first` on, and the empty ones between them, until the batch is full. Returns the next to add. */
  private addRows(rows: StoredRows, first: number, view: SheetView): number {
    for (let row = first; row < rows.rowCount; row++) {
      const number = rows.numbers[row];
      if (number < this.nextLine || view.rowWidth(rows, row) === 0) continue;
      if (this.options.skipEmptyRows) this.nextLine = number;
      if (this.gapCells + (number - this.nextLine) * this.extent.width > MAX_GAP_CELLS) {
        const what = `the empty rows above row ${number} come to more than 100 million cells`;
        throw overLimit(this.file, what, number, `${option('skipEmptyRows', true)} leaves them out`);
      }
      while (this.nextLine < number) {
        this.gapCells += this.extent.width;
        const line = this.nextLine++;
        if (view.hasRow(line) && this.endRow(line, this.builder.cellCount)) return row;
      }
      this.nextLine++;
      if (this.addRow(rows, row, view)) return row + 1;
    }
    return rows.rowCount;
  }

  /** Returns whether the batch is full. */
  private addRow(rows: StoredRows, row: number, { positions, facts }: SheetView): boolean {
    const { builder, reader } = this;
    const { maxRecordSize = DEFAULT_MAX_RECORD_SIZE } = this.options;
    const { cellCount: firstCell, size: start } = builder;
    const line = rows.numbers[row];
    if (facts.hiddenRows[line]) this.noteHiddenRow(line);
    for (let cell = rows.rowStarts[row]; cell < rows.rowStarts[row + 1]; cell++) {
      const column = rows.columns[cell];
      if (positions[column] < 0) continue;
      if (facts.hiddenColumns[column]) this.noteHiddenColumn(column);
      while (builder.cellCount < firstCell + positions[column]) builder.addNull();
      reader.addTo(builder, rows, cell, line);
      if (builder.size - start > maxRecordSize) throw tooLarge(this.file, maxRecordSize, line);
    }
    return this.endRow(line, firstCell);
  }

  /** Under `--fields`, a row is as wide as its last stored cell. Returns whether the batch is full. */
  private endRow(line: number, firstCell: number): boolean {
    const { builder } = this;
    const end = firstCell + this.extent.width;
    if (this.options.fields === undefined) while (builder.cellCount < end) builder.addNull();
    builder.endRow();
    return this.lines.push(line) >= MOST_BATCH_ROWS || builder.isFull;
  }

  private finish(): Batch {
    const { lines, reader } = this;
    const batch = this.builder.finish(numberedOrigins(this.file, this.nextNumber, lines));
    countWork('workbook-values', reader.commonValues);
    reader.commonValues = 0;
    this.nextNumber += lines.length;
    this.lines = [];
    return evened(batch);
  }

  private noteHiddenRow(line: number): void {
    const describe = () => ({
      line,
      message: `row ${line} is hidden or filtered out: read like the rest`,
      hint: skipHiddenHint(),
    });
    this.events.count('hidden-row', this.file, describe);
  }

  private noteHiddenColumn(column: number): void {
    if (this.toldColumns.has(column)) return;
    this.toldColumns.add(column);
    const describe = () => ({
      message: `column ${columnLetters(column)} is hidden: read like the rest`,
      hint: skipHiddenHint(),
    });
    this.events.count('hidden-column', this.file, describe);
  }
}
