import { yieldToEventLoop } from '../../base/event-loop.js';
import type { Events } from '../../base/events.js';
import { checkOnSheet, damaged, overLimit } from '../workbook/errors.js';
import { MAX_SHEET_COLUMNS } from '../workbook/limits.js';
import { type StoredCell, StoredRows } from '../workbook/stored.js';
import { SheetFacts, type SheetScan } from '../workbook/workbook.js';
import { CELLS, hasDoubtfulZero, hasPlaceholder, isFormula, readCells } from './cells.js';
import type { Globals } from './globals.js';
import { BOF_VERSIONS, Id, type Records } from './records.js';

const [HIDDEN_ROW, HIDDEN_COLUMN, FROZEN] = [0x20, 1, 8];
/** As many as a sheet has cells: 65,536 rows of 256. */
const MAX_RUNS = 2 ** 24;

/** A sheet, whose cells may be stored in any order. A first pass finds those of each row, and the sheet's facts. */
export class Worksheet implements SheetScan {
  readonly facts: SheetFacts;
  /** For each row from 0, the offsets at which runs of its cells start. Excel writes one run a row. */
  private readonly runs: number[][] = [];
  private indexing?: Promise<void>;
  private isFrozen = false;

  constructor(
    private readonly openRecords: () => Records,
    private readonly offset: number,
    private readonly globals: Globals,
    private readonly events: Events,
  ) {
    this.facts = new SheetFacts(openRecords().file);
  }

  async *rows(): AsyncGenerator<StoredRows> {
    this.indexing ??= this.index();
    await this.indexing;
    const records = this.openRecords();
    const rows = new StoredRows();
    try {
      for (let row = 0; row < this.runs.length; row++) {
        if (!this.runs[row]) continue;
        rows.add(row + 1, this.readRow(records, row));
        if (rows.isFull) yield* rows.drain();
      }
    } catch (error) {
      yield* rows.drain();
      throw error;
    }
    yield* rows.drain();
  }

  private readRow(records: Records, row: number): StoredCell[] {
    const byColumn: StoredCell[] = [];
    records.line = row + 1;
    for (const offset of this.runs[row]) {
      for (records.seek(offset); records.next() !== Id.Eof && !BOF_VERSIONS.has(records.id); ) {
        if (!CELLS.has(records.id)) continue;
        if (records.u16() !== row) break;
        readCells(records, this.globals, byColumn);
      }
    }
    return byColumn.filter(Boolean);
  }

  private async index(): Promise<void> {
    const { facts, runs } = this;
    const records = this.openRecords().seek(this.offset);
    const { file } = records;
    if (!BOF_VERSIONS.has(records.next())) throw damaged(file, 'a sheet is not where the list of sheets says');
    let [lastRow, runCount, mayLackResults] = [-1, 0, true];
    // A chart on the sheet is nested in it, with cell records of its own.
    for (let depth = 1, count = 1; depth > 0; count++) {
      if (count % 16_384 === 0) await this.pause();
      const id = records.next();
      if (id === Id.Eof || BOF_VERSIONS.has(id)) {
        depth += id === Id.Eof ? -1 : 1;
        lastRow = -1;
      }
      if (depth !== 1) continue;
      if (!CELLS.has(id)) {
        this.noteFact(records);
        continue;
      }
      const row = records.u16();
      records.line = row + 1;
      const width = records.u16() + (id === Id.MulRk ? Math.floor(records.left / 6) : 1);
      checkOnSheet(file, 1, width - 1, records.line);
      facts.claimedWidth = Math.max(facts.claimedWidth, width);
      if (isFormula(records)) mayLackResults &&= hasPlaceholder(records, this.globals);
      const mayBeDoubted =
        isFormula(records) && this.globals.savedBy === 'LibreOffice' && facts.results === 'calculated';
      if (mayBeDoubted && hasDoubtfulZero(records)) facts.results = 'doubtful-zeros';
      if (row === lastRow) continue;
      if (++runCount > MAX_RUNS) throw overLimit(file, 'a sheet has more than 16,777,216 cells');
      runs[row] ??= [];
      runs[row].push(records.offset);
      lastRow = row;
    }
    if (mayLackResults) facts.results = this.globals.savedBy ? 'stale' : 'placeholders';
  }

  private noteFact(records: Records): void {
    const { facts } = this;
    const { id, left } = records;
    if (id === Id.Row && left >= 14) {
      const row = records.take(14);
      if (row[12] & HIDDEN_ROW) facts.hiddenRows[row.readUInt16LE(0) + 1] = 1;
    } else if (id === Id.ColInfo && left >= 9) {
      const info = records.take(9);
      if (info[8] & HIDDEN_COLUMN) facts.hiddenColumns.fill(1, info.readUInt16LE(0), info.readUInt16LE(2) + 1);
    } else if (id === Id.MergeCells) {
      for (let count = records.u16(); count > 0 && records.left >= 8; count--) {
        const [top, bottom, left, right] = [records.u16() + 1, records.u16() + 1, records.u16(), records.u16()];
        facts.addMerge({ top, bottom, left, right: Math.min(right, MAX_SHEET_COLUMNS - 1) });
      }
    } else if (id === Id.Window2 && left > 0) this.isFrozen = (records.u8() & FROZEN) !== 0;
    else if (id === Id.Uncalced) facts.results = 'stale';
    else if (id === Id.Pane && this.isFrozen) facts.frozenRows = records.take(4).readUInt16LE(2);
  }

  private async pause(): Promise<void> {
    await yieldToEventLoop();
    this.events.signal?.throwIfAborted();
  }
}
