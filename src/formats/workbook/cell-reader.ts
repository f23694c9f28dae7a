import type { Events } from '../../base/events.js';
import type { Options } from '../../base/options.js';
import { Kind } from '../../base/table/batch.js';
import type { BatchBuilder } from '../../base/table/batch-builder.js';
import { quoted } from '../../base/text.js';
import { cellValue } from './cell-values.js';
import { addCommonDate, addCommonNumber } from './common-values.js';
import { damaged } from './errors.js';
import { GENERAL, type NumberFormat, showsMoment } from './number-formats.js';
import { columnLetters } from './references.js';
import { SharedStrings } from './shared-strings.js';
import { CellType, looksLikePlaceholder, type StoredCell, type StoredRows } from './stored.js';
import type { Results, Workbook } from './workbook.js';

const PREVIEW_LENGTH = 200;
const RECALCULATE = 'open the workbook in a spreadsheet program, recalculate it and save it again';

/** Gives stored cells their values, from what the whole workbook shares. `strings.loadFor` must have seen them. */
export class CellReader {
  results: Results = 'calculated';
  /** Whether some formula has a real result. If so, a zero among placeholders may be one too. */
  hasSomeResult = false;
  /** The numbers and dates that took the fast path. */
  commonValues = 0;

  private constructor(
    private readonly workbook: Workbook,
    private readonly formats: readonly NumberFormat[],
    readonly strings: SharedStrings,
    private readonly isFast: boolean,
    private readonly events: Events,
  ) {}

  /** The caller closes its `strings`. */
  static async open(workbook: Workbook, { engine }: Options, events: Events): Promise<CellReader> {
    const formats = await workbook.formats();
    const strings = await (workbook.strings?.() ?? SharedStrings.open(workbook.file));
    return new CellReader(workbook, formats, strings, engine !== 'plain', events);
  }

  /** The start of a cell's text, for detection. A formula without a result counts as filled. */
  preview(cell: StoredCell): string {
    const { store } = this.strings;
    if (cell.type === CellType.NoResult) return '?';
    if (cell.type !== CellType.Shared) {
      return cellValue(cell, this.formats[cell.style] ?? GENERAL, this.workbook.is1904).text.slice(0, PREVIEW_LENGTH);
    }
    if (!store.seek(Number(cell.value))) return '?';
    return store.found.toString('utf8', store.start, Math.min(store.end, store.start + PREVIEW_LENGTH));
  }

  /** Adds cell number `cell` of `rows`, which is in worksheet row `line`. */
  addTo(builder: BatchBuilder, rows: StoredRows, cell: number, line: number): void {
    const type = rows.types[cell];
    const isDoubted = type === CellType.NoResult || (rows.formulas[cell] === 1 && this.results !== 'calculated');
    if (isDoubted && this.lacksResult(rows.cell(cell), line)) builder.addNull();
    else if (type === CellType.Shared) this.addShared(builder, rows, cell, line);
    else if (type === CellType.Text) builder.addBytes(rows.bytes, rows.offsets[cell], rows.offsets[cell + 1]);
    else if (type === CellType.Number && this.isFast && this.addCommon(builder, rows, cell)) this.commonValues++;
    else this.addValue(builder, rows.cell(cell), line);
  }

  private addShared(builder: BatchBuilder, rows: StoredRows, cell: number, line: number): void {
    const { store } = this.strings;
    if (!store.seek(rows.stringNumbers[cell])) {
      const string = `shared string ${quoted(rows.text(cell))}`;
      throw damaged(
        this.workbook.file,
        `cell ${reference(rows.cell(cell), line)} refers to ${string}, which is missing`,
        line,
      );
    }
    builder.addBytes(store.found, store.start, store.end);
  }

  private addCommon(builder: BatchBuilder, { bytes, offsets, styles }: StoredRows, cell: number): boolean {
    const format = styles[cell] < this.formats.length ? this.formats[styles[cell]] : GENERAL;
    if (format.shows === 'number') return addCommonNumber(builder, bytes, offsets[cell], offsets[cell + 1]);
    const isDate = format.shows === 'date' || format.shows === 'datetime';
    return isDate && addCommonDate(builder, bytes, offsets[cell], offsets[cell + 1], format, this.workbook.is1904);
  }

  private addValue(builder: BatchBuilder, cell: StoredCell, line: number): void {
    const format = this.formats[cell.style] ?? GENERAL;
    const { text, kind } = cellValue(cell, format, this.workbook.is1904);
    // Zero is how a formula over a blank cell says "no date".
    if (kind === Kind.Number && showsMoment(format) && text !== '0') {
      this.events.count('date-as-number', this.workbook.file, () => ({
        line,
        message: `${reference(cell, line)} has a date's format, but ${text} is no date: read as a number`,
      }));
    }
    builder.addText(text, kind);
  }

  /** Whether a formula is to be read as empty. It tells of that, and of a result that may be wrong. */
  private lacksResult(cell: StoredCell, line: number): boolean {
    const note = (code: string, fault: string): void =>
      this.events.count(code, this.workbook.file, () => ({
        line,
        message: `the formula in ${reference(cell, line)} ${fault}`,
        hint: RECALCULATE,
      }));
    const mayBePlaceholder = this.results === 'placeholders' && looksLikePlaceholder(cell);
    if (cell.type === CellType.NoResult || (mayBePlaceholder && !this.hasSomeResult)) {
      note('formula-without-result', 'was saved without its result: read as empty');
      return true;
    }
    if (mayBePlaceholder || this.results === 'stale') {
      note('stale-formula', 'may not have been calculated before it was saved: read as saved');
    } else if (this.results === 'doubtful-zeros' && cell.type === CellType.Number && cell.value === '0') {
      note('stale-formula', 'may give text, which LibreOffice can save as zero: read as 0');
    }
    return false;
  }
}

function reference({ column }: StoredCell, line: number): string {
  return columnLetters(column) + line;
}
