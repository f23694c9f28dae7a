import type { Archive } from '../workbook/archive.js';
import { checkOnSheet, checkRowSize, damaged } from '../workbook/errors.js';
import { booleanContent, type Content, errorContent, numberContent } from '../workbook/fields.js';
import { MAX_SHEET_COLUMNS } from '../workbook/limits.js';
import { type Area, columnLetters } from '../workbook/references.js';
import { CellType, insertCell, type StoredCell, StoredRows } from '../workbook/stored.js';
import { type Results, SheetFacts, type SheetScan } from '../workbook/workbook.js';
import { Id, Records } from './records.js';

const [HIDDEN_ROW, HIDDEN_COLUMN, FROZEN] = [0x10, 1, 3];
const STYLE_BITS = 0xffffff;

function content(records: Records, id: number): Content | undefined {
  switch (id) {
    case Id.CellIsst:
      return { type: CellType.Shared, value: `${records.u32()}` };
    case Id.CellRk:
      return numberContent(records.rk());
    case Id.CellReal:
    case Id.FmlaNum:
      return numberContent(records.double());
    case Id.CellBool:
    case Id.FmlaBool:
      return booleanContent(records.u8());
    case Id.CellError:
    case Id.FmlaError:
      return errorContent(records.u8());
    case Id.CellBlank:
      return undefined;
    default:
      if (id === Id.CellRString) records.skip(1);
      return { type: CellType.Text, value: records.string() };
  }
}

function readArea(records: Records): Area {
  const [top, bottom, left, right] = [records.u32() + 1, records.u32() + 1, records.u32(), records.u32()];
  return { top, bottom, left, right: Math.min(right, MAX_SHEET_COLUMNS - 1) };
}

/** One pass over a worksheet. */
export class Worksheet implements SheetScan {
  readonly facts: SheetFacts;
  private readonly records: Records;
  private readonly gathered = new StoredRows();
  private place: 'before' | 'in-cells' | 'after' = 'before';
  private cells: StoredCell[] = [];
  private column = -1;
  /** The size of the row's values. */
  private size = 0;

  constructor(
    private readonly archive: Archive,
    part: string,
    results: Results,
  ) {
    this.facts = new SheetFacts(archive.file, results);
    this.records = new Records(archive, part);
  }

  async *rows(): AsyncGenerator<StoredRows> {
    for await (const _ of this.records.each(() => this.visit())) yield* this.gathered.drain();
    if (this.place !== 'after') throw this.records.cutShort();
  }

  private visit(): void {
    const { id } = this.records;
    if (this.place !== 'in-cells') this.noteFact(this.records);
    else if (id === Id.RowHdr) this.startRow(this.records);
    else if (id <= Id.ShortIsst || id === Id.CellRString) this.addCell(this.records);
    else if (id === Id.EndSheetData) {
      this.endRow();
      this.place = 'after';
    }
  }

  private noteFact(records: Records): void {
    const { facts } = this;
    const { id } = records;
    if (id === Id.BeginSheetData && this.place === 'before') this.place = 'in-cells';
    else if (id === Id.WsDim) facts.claimedWidth = readArea(records).right + 1;
    else if (id === Id.MergeCell) facts.addMerge(readArea(records));
    else if (id === Id.ColInfo) {
      const info = records.take(17);
      if (info[16] & HIDDEN_COLUMN) facts.hiddenColumns.fill(1, info.readUInt32LE(0), info.readUInt32LE(4) + 1);
    } else if (id === Id.Pane && this.place === 'before') {
      const pane = records.take(29);
      if (pane[28] & FROZEN) facts.frozenRows = pane.readDoubleLE(8);
    }
  }

  private startRow(records: Records): void {
    const { file, line } = records;
    this.endRow();
    const number = records.u32() + 1;
    if (number <= (line ?? 0)) throw damaged(file, `a row numbered ${number} is out of order`, line);
    checkOnSheet(file, number, 0, line);
    records.line = number;
    if (records.take(8)[7] & HIDDEN_ROW) this.facts.hiddenRows[number] = 1;
  }

  private addCell(records: Records): void {
    const { file, line } = records;
    if (line === undefined) throw damaged(file, 'a cell comes before the first row');
    const isShort = records.id >= Id.ShortBlank && records.id <= Id.ShortIsst;
    const id = isShort ? records.id - Id.ShortBlank + Id.CellBlank : records.id;
    const column = isShort ? this.column + 1 : records.u32();
    checkOnSheet(file, line, column, line);
    this.column = column;
    const style = records.u32() & STYLE_BITS;
    const found = content(records, id);
    if (!found) return;
    this.size += found.value.length;
    checkRowSize(file, this.size, this.archive.options, line);
    const isFormula = id >= Id.FmlaString && id <= Id.FmlaError;
    if (insertCell(this.cells, { column, style, isFormula, ...found })) return;
    throw damaged(file, `cell ${columnLetters(column)}${line} is stored twice`, line);
  }

  private endRow(): void {
    this.gathered.add(this.records.line ?? 0, this.cells);
    [this.cells, this.column, this.size] = [[], -1, 0];
  }
}
