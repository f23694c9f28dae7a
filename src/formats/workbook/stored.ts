import { grownArray, grownBuffer } from '../../base/bytes.js';
import { BATCH_BYTES } from '../../base/limits.js';

/** What a stored cell's value spells. */
export const CellType = {
  /** A number in decimal, which its style may make a date or a code. */
  Number: 0,
  /** The number of a shared string. */
  Shared: 1,
  Text: 2,
  /** `1`, `0`, `true` or `false`. */
  Boolean: 3,
  IsoDate: 4,
  /** An error such as `#N/A`, or a type that is not known. */
  Other: 5,
  /** A formula that was saved without its result. */
  NoResult: 6,
} as const;
export type CellType = (typeof CellType)[keyof typeof CellType];

/** A cell as its sheet stores it. Cells with nothing but a style are left out. */
export interface StoredCell {
  /** From 0. */
  column: number;
  type: CellType;
  style: number;
  value: string;
  isFormula: boolean;
}

/** Cells from a kernel. Value `i` ends at offset `valueEnds[i]` of `values`, where the next starts. */
type CellArrays = Record<'columns' | 'types' | 'styles' | 'formulas' | 'stringNumbers' | 'valueEnds', Uint32Array> & {
  values: Buffer;
};

const NO_STRING = 0x7fffffff;

function stringNumber(text: string): number {
  const number = Number(text);
  return Number.isInteger(number) && number >= 0 ? Math.min(number, NO_STRING) : NO_STRING;
}

/** Rows that have content, with their cells from left to right. Arrays spare a large sheet an object for each cell. */
export class StoredRows {
  rowCount = 0;
  cellCount = 0;
  /** Each row's number, from 1. */
  numbers = new Uint32Array(256);
  /** Each row's first cell, and after them the number of cells. */
  rowStarts = new Uint32Array(256);
  columns = new Uint32Array(256);
  types = new Uint32Array(256);
  styles = new Uint32Array(256);
  /** For each shared string, its number, or `NO_STRING`. */
  stringNumbers = new Uint32Array(256);
  /** 1 for each formula. */
  formulas = new Uint32Array(256);
  /** The value of cell `i` is the UTF-8 from `bytes[offsets[i]]` up to `bytes[offsets[i + 1]]`. */
  offsets = new Uint32Array(256);
  bytes: Buffer = Buffer.alloc(0);

  /** The bytes of all values so far. */
  get size(): number {
    return this.offsets[this.cellCount];
  }

  /** Whether it is time to hand the rows on. */
  get isFull(): boolean {
    return this.size + 8 * this.cellCount >= BATCH_BYTES;
  }

  /** Adds a row, unless it has no cells. */
  add(number: number, cells: readonly StoredCell[]): void {
    this.growCells(cells.length);
    for (const { column, type, style, value, isFormula } of cells) {
      const { size, cellCount: cell } = this;
      this.bytes = grownBuffer(this.bytes, size, size + 3 * value.length);
      this.columns[cell] = column;
      this.types[cell] = type;
      this.styles[cell] = style;
      this.stringNumbers[cell] = type === CellType.Shared ? stringNumber(value) : 0;
      this.formulas[cell] = isFormula ? 1 : 0;
      this.offsets[++this.cellCount] = size + (value === '' ? 0 : this.bytes.write(value, size));
    }
    this.endRow(number, this.cellCount);
  }

  /** Adds the first `count` cells of `source`, for `endRow` to deal out. */
  addCells(source: CellArrays, count: number): void {
    if (count === 0) return;
    this.growCells(count);
    const { size, cellCount, offsets } = this;
    const { values, valueEnds } = source;
    this.bytes = grownBuffer(this.bytes, size, size + valueEnds[count - 1]);
    this.bytes.set(values.subarray(0, valueEnds[count - 1]), size);
    for (const name of ['columns', 'types', 'styles', 'formulas', 'stringNumbers'] as const) {
      this[name].set(source[name].subarray(0, count), cellCount);
    }
    for (let cell = 0; cell < count; cell++) offsets[cellCount + cell + 1] = size + valueEnds[cell];
    this.cellCount += count;
  }

  /** Makes a row of the cells up to number `end`, unless there are none. */
  endRow(number: number, end: number): void {
    if (end === this.rowStarts[this.rowCount]) return;
    this.numbers = grownArray(this.numbers, this.rowCount + 2);
    this.rowStarts = grownArray(this.rowStarts, this.rowCount + 2);
    this.numbers[this.rowCount] = number;
    this.rowStarts[++this.rowCount] = end;
  }

  /** Takes the last row out again, if it has that number. Returns its cells. */
  takeBack(number: number): StoredCell[] {
    if (this.rowCount === 0 || this.numbers[this.rowCount - 1] !== number) return [];
    const cells = this.cells(--this.rowCount);
    this.cellCount -= cells.length;
    return cells;
  }

  /** Hands on the rows if there are any, and then starts afresh. */
  *drain(): Generator<StoredRows> {
    if (this.rowCount > 0) yield this;
    this.rowCount = this.cellCount = 0;
  }

  cell(cell: number): StoredCell {
    return {
      column: this.columns[cell],
      type: this.types[cell] as CellType,
      style: this.styles[cell],
      value: this.text(cell),
      isFormula: this.formulas[cell] === 1,
    };
  }

  cells(row: number): StoredCell[] {
    const first = this.rowStarts[row];
    return Array.from({ length: this.rowStarts[row + 1] - first }, (_, at) => this.cell(first + at));
  }

  text(cell: number): string {
    return this.bytes.toString('utf8', this.offsets[cell], this.offsets[cell + 1]);
  }

  private growCells(more: number): void {
    const count = this.cellCount + more + 1;
    if (count <= this.offsets.length) return;
    this.stringNumbers = grownArray(this.stringNumbers, count);
    this.columns = grownArray(this.columns, count);
    this.types = grownArray(this.types, count);
    this.styles = grownArray(this.styles, count);
    this.formulas = grownArray(this.formulas, count);
    this.offsets = grownArray(this.offsets, count);
  }
}

/** Puts a cell in its place among a row's. Returns false if the place is taken. */
export function insertCell(cells: StoredCell[], cell: StoredCell): boolean {
  let place = cells.length;
  while (place > 0 && cells[place - 1].column > cell.column) place--;
  if (place > 0 && cells[place - 1].column === cell.column) return false;
  if (place === cells.length) cells.push(cell);
  else cells.splice(place, 0, cell);
  return true;
}

/** Whether a formula's result is what a program that cannot calculate leaves in its place. */
export function looksLikePlaceholder({ type, value }: StoredCell): boolean {
  return type === CellType.Number ? Number(value) === 0 : value === '';
}
