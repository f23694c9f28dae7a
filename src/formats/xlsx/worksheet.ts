import { CsvjetError } from '../../base/errors.js';
import { quoted } from '../../base/text.js';
import { type Archive, damaged } from './archive.js';
import { MAX_SHEET_COLUMNS, MAX_SHEET_ROWS } from './limits.js';
import { columnLetters, columnOf } from './references.js';
import { ROW_END, regularRow } from './regular.js';
import { type StoredCell, type StoredRow, storedCell } from './stored.js';
import { RichText } from './strings.js';
import { type Attributes, parsePart, type XmlHandler } from './xml.js';

/** One pass over a worksheet. */
export class Worksheet implements XmlHandler {
  /** The columns that the sheet claims to have, known before the first row. It may be wrong either way. */
  claimedWidth = 0;
  /** The rows that stay in view while the rest scroll. */
  frozenRows = 0;
  readonly recordEnd = ROW_END;
  isInRecord = false;
  isDone = false;
  line: number | undefined;
  private gathered: StoredRow[] = [];
  private cells: StoredCell[] = [];
  private column = -1;
  private cell: Attributes | undefined;
  private value: string | undefined;
  private hasFormula = false;
  private inside: 'v' | 'is' | undefined;
  private readonly inline = new RichText();

  constructor(
    private readonly archive: Archive,
    private readonly part: string,
  ) {}

  /** The rows in order, some at a time. After a fault, the rows before it have been delivered. */
  async *rows(): AsyncGenerator<StoredRow[]> {
    for await (const _ of parsePart(this.archive, this.part, this)) {
      if (this.gathered.length > 0) yield this.gathered.splice(0);
    }
  }

  open(name: string, attributes: Attributes): void {
    if (this.inside === 'is') this.inline.open(name);
    else if (this.cell) this.openInCell(name);
    else if (name === 'c' && this.isInRecord) this.openCell(attributes);
    else if (name === 'row' && !this.isDone) this.openRow(attributes);
    else if (name === 'pane' && attributes.state === 'frozen') this.frozenRows = Number(attributes.ySplit ?? 0);
    else if (name === 'dimension') this.claimedWidth = columnOf(attributes.ref?.split(':').at(-1) ?? '') + 1;
  }

  text(text: string): void {
    if (this.inside === 'v') this.value += text;
    else if (this.inside === 'is') this.inline.text(text);
  }

  close(name: string): void {
    if (name === this.inside) {
      if (name === 'is') this.value = this.inline.take();
      this.inside = undefined;
    } else if (this.inside === 'is') this.inline.close(name);
    else if (name === 'c' && this.cell) this.closeCell(this.cell);
    else if (name === 'row' && this.isInRecord) this.closeRow();
    else if (name === 'sheetData') this.isDone = true;
  }

  takeRegular(xml: string, start: number): number {
    for (let at = start; ; ) {
      const row = regularRow(xml, at, this.line ?? 0);
      if (!row) return at;
      if (row.cells.length > 0) this.gathered.push(row);
      this.line = row.number;
      at = row.end;
    }
  }

  private openRow({ r: reference }: Attributes): void {
    const last = this.line ?? 0;
    const number = reference === undefined ? last + 1 : Number(reference);
    if (!Number.isInteger(number) || number <= last) {
      throw damaged(this.archive.file, `a row numbered ${quoted(reference ?? '')} is out of order`, this.line);
    }
    if (number > MAX_SHEET_ROWS) throw this.outside('row 1,048,576');
    this.line = number;
    this.column = -1;
    this.isInRecord = true;
  }

  private openCell(attributes: Attributes): void {
    const reference = attributes.r;
    this.column = reference ? columnOf(reference) : this.column + 1;
    if (this.column < 0) throw damaged(this.archive.file, `${quoted(reference ?? '')} names no cell`, this.line);
    if (this.column >= MAX_SHEET_COLUMNS) throw this.outside('column 16,384 (XFD)');
    this.cell = attributes;
    this.value = undefined;
    this.hasFormula = false;
  }

  private openInCell(name: string): void {
    if (name === 'f') this.hasFormula = true;
    else if (name === 'is') this.inside = 'is';
    else if (name === 'v' && !this.value) {
      this.inside = 'v';
      this.value = '';
    }
  }

  private closeCell({ t: type, s: style }: Attributes): void {
    const { column, cells } = this;
    const cell = storedCell(column, type, style, this.value, this.hasFormula);
    this.cell = undefined;
    if (!cell) return;
    if (cells.length === 0 || cells[cells.length - 1].column < column) {
      cells.push(cell);
      return;
    }
    const place = cells.findIndex((other) => other.column >= column);
    if (cells[place].column === column) {
      throw damaged(this.archive.file, `cell ${columnLetters(column)}${this.line} is stored twice`, this.line);
    }
    cells.splice(place, 0, cell);
  }

  private closeRow(): void {
    this.isInRecord = false;
    if (this.cells.length === 0) return;
    this.gathered.push({ number: this.line ?? 0, cells: this.cells });
    this.cells = [];
  }

  private outside(edge: string): CsvjetError {
    const message = `the sheet goes on past ${edge}, which is a worksheet's limit`;
    return new CsvjetError('limit-exceeded', message, { file: this.archive.file, line: this.line });
  }
}
