import { quoted } from '../../base/text.js';
import type { Archive } from '../workbook/archive.js';
import { checkOnSheet, damaged } from '../workbook/errors.js';
import { columnLetters, columnOf, parseArea } from '../workbook/references.js';
import { CellType, insertCell, type StoredCell, StoredRows } from '../workbook/stored.js';
import { type Results, SheetFacts, type SheetScan } from '../workbook/workbook.js';
import { type Attributes, isTrue, parsePart, type XmlHandler } from '../workbook/xml.js';
import { RegularScanner } from './regular.js';
import { RichText, unescapeText } from './strings.js';

/** By a cell's `t` attribute. */
const CELL_TYPES = new Map<string, CellType>([
  ['n', CellType.Number],
  ['s', CellType.Shared],
  ['inlineStr', CellType.Text],
  ['str', CellType.Text],
  ['b', CellType.Boolean],
  ['d', CellType.IsoDate],
]);
/** These come after the merged areas, and can be long. */
const LATE_ELEMENTS = ['conditionalFormatting', 'dataValidations', 'hyperlinks', 'extLst'];

/** One pass over a worksheet. */
export class Worksheet implements SheetScan, XmlHandler {
  readonly facts: SheetFacts;
  recordEnd?: string;
  isInRecord = false;
  isPastCells = false;
  isDone = false;
  line: number | undefined;
  private readonly gathered = new StoredRows();
  private scanner?: RegularScanner;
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
    results: Results,
  ) {
    this.facts = new SheetFacts(archive.file, results);
  }

  async *rows(): AsyncGenerator<StoredRows> {
    this.scanner = RegularScanner.for(this.archive, this.part);
    this.recordEnd = this.scanner && '</row>';
    const { gathered } = this;
    try {
      for await (const _ of parsePart(this.archive, this.part, this)) {
        // Some programs store a row in pieces, so the latest waits for the next.
        const { line = 0 } = this;
        const latest = this.isPastCells ? [] : gathered.takeBack(line);
        yield* gathered.drain();
        gathered.add(line, latest);
      }
    } catch (error) {
      yield* gathered.drain();
      throw error;
    }
    yield* gathered.drain();
  }

  open(name: string, attributes: Attributes): void {
    if (this.inside === 'is') this.inline.open(name);
    else if (this.cell) this.openInCell(name);
    else if (name === 'c' && this.isInRecord) this.openCell(attributes);
    else if (name === 'row' && !this.isPastCells) this.openRow(attributes);
    else if (this.isPastCells && LATE_ELEMENTS.includes(name)) this.isDone = true;
    else this.noteFact(name, attributes);
  }

  text(text: string): void {
    if (this.inside === 'v') this.value += text;
    else if (this.inside === 'is') this.inline.text(text);
  }

  close(name: string): void {
    if (name === this.inside) {
      this.value = name === 'is' ? this.inline.take() : this.unescapedValue();
      this.inside = undefined;
    } else if (this.inside === 'is') this.inline.close(name);
    else if (name === 'c' && this.cell) this.closeCell(this.cell);
    else if (name === 'row' && this.isInRecord) this.closeRow();
    else if (name === 'sheetData') this.isPastCells = true;
  }

  takeRegular(xml: Buffer, start: number, end: number): number {
    if (!this.scanner) return start;
    const [taken, line] = this.scanner.takeRows(xml, start, end, this.line ?? 0, this.gathered, this.facts.hiddenRows);
    this.line = line;
    return taken;
  }

  private noteFact(name: string, { ref = '', state, ySplit = '0', hidden, min, max }: Attributes): void {
    const { facts } = this;
    const merge = name === 'mergeCell' && !this.isDone && parseArea(ref);
    if (merge) facts.addMerge(merge);
    else if (name === 'pane' && state === 'frozen' && !this.isPastCells) facts.frozenRows = Number(ySplit);
    else if (name === 'dimension') facts.claimedWidth = columnOf(ref.split(':').at(-1) ?? '') + 1;
    else if (name === 'col' && isTrue(hidden)) facts.hiddenColumns.fill(1, Math.max(Number(min) - 1, 0), Number(max));
  }

  private openRow({ r: reference, hidden }: Attributes): void {
    const last = this.line ?? 0;
    const number = reference === undefined ? last + 1 : Number(reference);
    if (!Number.isInteger(number) || number < Math.max(last, 1)) {
      throw damaged(this.archive.file, `a row numbered ${quoted(reference ?? '')} is out of order`, this.line);
    }
    checkOnSheet(this.archive.file, number, 0, this.line);
    if (isTrue(hidden)) this.facts.hiddenRows[number] = 1;
    this.line = number;
    this.cells = this.gathered.takeBack(number);
    this.column = this.cells.at(-1)?.column ?? -1;
    this.isInRecord = true;
  }

  private openCell(attributes: Attributes): void {
    const reference = attributes.r;
    this.column = reference ? columnOf(reference) : this.column + 1;
    if (this.column < 0) throw damaged(this.archive.file, `${quoted(reference ?? '')} names no cell`, this.line);
    checkOnSheet(this.archive.file, 1, this.column, this.line);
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

  private unescapedValue(): string | undefined {
    return this.value && this.cell?.t === 'str' ? unescapeText(this.value) : this.value;
  }

  private closeCell({ t = 'n', s: style = '0' }: Attributes): void {
    const { column, value, hasFormula: isFormula } = this;
    this.cell = undefined;
    if (value === undefined && !isFormula) return;
    let type = CELL_TYPES.get(t) ?? CellType.Other;
    // Only text can be empty and still be a value.
    if (value === undefined || (value === '' && type !== CellType.Text))
      type = isFormula ? CellType.NoResult : CellType.Other;
    if (insertCell(this.cells, { column, type, style: Number(style), value: value ?? '', isFormula })) return;
    throw damaged(this.archive.file, `cell ${columnLetters(column)}${this.line} is stored twice`, this.line);
  }

  private closeRow(): void {
    this.isInRecord = false;
    this.gathered.add(this.line ?? 0, this.cells);
    this.cells = [];
  }
}
