import { copyBytes, grownArray, grownBuffer } from '../../base/bytes.js';

/** Why a record's syntax is wrong. Offsets are into the parser's input. */
export interface RecordFault {
  code: 'unclosed-quote' | 'stray-quote' | 'record-too-large' | 'encoding-error' | 'limit-exceeded';
  /** The field, from 0. */
  field: number;
  /** The offending byte. */
  at: number;
  /** The quote that opened the field, if it is a quoted one. */
  openedAt?: number;
}

/** One parsed record. The parser fills the same object again and again. Offsets are into the parser's input. */
export class CsvRecord {
  start = 0;
  /** Where its line end starts. */
  contentEnd = 0;
  /**
   * Where the next record starts. After a quote fault, that is the line after the one where the quote opened. After a
   * fault that reading cannot get past, it is `start`.
   */
  end = 0;
  /** A comment line has no cells. */
  isComment = false;
  /** With a quote fault, the cells are those before it. */
  fault: RecordFault | undefined;
  /** The first quote inside an unquoted field, which was read as text, or -1. */
  bareQuoteAt = -1;

  width = 0;
  /** The cells' values back to back: cell `i` is `values[offsets[i]]` up to `values[offsets[i + 1]]`. */
  values: Buffer = Buffer.allocUnsafe(256);
  offsets = new Uint32Array(16);
  /** Where each field starts in the input. */
  fieldStarts = new Uint32Array(16);
  /** 1 for each quoted field. */
  quoted = new Uint8Array(16);
  /** The bytes of `values` in use, those of the open cell included. */
  size = 0;

  /** Whether it is a line of nothing but spaces and tabs. */
  get isBlank(): boolean {
    if (this.width !== 1 || this.quoted[0] || this.fault) return false;
    for (let at = 0; at < this.size; at++) if (this.values[at] !== 0x20 && this.values[at] !== 0x09) return false;
    return true;
  }

  /** Whether it counts as a row, good or bad. Comments do not, nor do blank lines unless they are kept. */
  isRow(keepsBlanks: boolean): boolean {
    return this.fault !== undefined || (!this.isComment && (keepsBlanks || !this.isBlank));
  }

  text(cell: number): string {
    return this.values.toString('utf8', this.offsets[cell], this.offsets[cell + 1]);
  }

  cells(): string[] {
    return Array.from({ length: this.width }, (_, cell) => this.text(cell));
  }

  /** Whether the cells from `cell` on are all empty. */
  isEmptyFrom(cell: number): boolean {
    return cell >= this.width || this.offsets[cell] === this.offsets[this.width];
  }

  /** The field that holds offset `at` of the input. */
  fieldAt(at: number): number {
    let field = 0;
    while (field + 1 < this.width && this.fieldStarts[field + 1] <= at) field++;
    return field;
  }

  /** Puts mended cells in place of the parsed ones, and clears the fault. Set `end` too if that has moved. */
  replaceCells(cells: readonly string[]): void {
    this.width = this.size = 0;
    this.fault = undefined;
    for (const cell of cells) {
      const bytes = Buffer.from(cell);
      this.append(bytes, 0, bytes.length);
      this.endCell(this.start, 0);
    }
  }

  reset(start: number): void {
    this.start = start;
    this.width = this.size = 0;
    this.isComment = false;
    this.fault = undefined;
    this.bareQuoteAt = -1;
  }

  append(source: Uint8Array, start: number, end: number): void {
    this.values = grownBuffer(this.values, this.size, this.size + end - start);
    this.size = copyBytes(source, start, end, this.values, this.size);
  }

  endCell(fieldStart: number, quoted: number): void {
    const cell = this.width++;
    if (cell + 2 > this.offsets.length) {
      this.offsets = grownArray(this.offsets, cell + 2);
      this.fieldStarts = grownArray(this.fieldStarts, cell + 2);
      this.quoted = grownArray(this.quoted, cell + 2);
    }
    this.offsets[cell + 1] = this.size;
    this.fieldStarts[cell] = fieldStart;
    this.quoted[cell] = quoted;
  }
}
