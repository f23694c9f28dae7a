// Compares the cells of two tables by value: `1,50` is `1.5` and `25.03.2031` is `2031-03-25`, but `007` is not `7`.
import { viewOf } from '../base/bytes.js';
import type { Batch } from '../base/table/batch.js';
import { compareKeys, EMPTY_MARK, KeyList, MISFIT_MARK } from '../keys/key-list.js';
import { dayOrderOf } from '../values/dates/spellings.js';
import type { Meaning } from '../values/meaning.js';
import { Cell, ValueReader } from '../values/value-reader.js';

/** What a column means in each table. Undefined if it is compared by its text. */
export type MeaningPair = readonly [old: Meaning, current: Meaning] | undefined;

/**
 * One table's ways to read a column. A sample may have missed what the other table shows: that the column is of numbers,
 * which number is the day, or, where the two share a dialect, that a comma is decimal.
 */
function readersOf(own: Meaning, other: Meaning, order: Meaning['order'], isSameDialect: boolean): ValueReader[] {
  if (order === 'text') return [];
  // What one table has as text, as in a workbook's "1,50", must stay equal to the same text in the other.
  if (order === 'number' && !isSameDialect && other.order === 'text' && !other.isBlank)
    return [new ValueReader(other, order)];
  const mayBorrow = order === 'number' ? isSameDialect : own.spelling.day === undefined;
  return (mayBorrow ? [own, other] : [own]).map((meaning) => new ValueReader(meaning, order));
}

/** Keys that are equal exactly if the cells' values are. */
export class ValueKeys extends KeyList {
  constructor(private readonly readers: readonly (readonly ValueReader[])[]) {
    super();
  }

  /** Replaces the list by the keys of a batch's whole rows. */
  encode(batch: Batch): this {
    const words = viewOf(batch.bytes);
    this.clear();
    for (let row = 0; row < batch.rowCount; row++) {
      for (let column = 0; column < batch.width; column++) this.addCell(batch, words, row, column);
      this.endKey();
    }
    return this;
  }

  addCell(batch: Batch, words: DataView, row: number, column: number): void {
    const cell = row * batch.width + column;
    const [start, end] = [batch.offsets[cell], batch.offsets[cell + 1]];
    const reader = start === end ? undefined : this.readerFor(batch, row, column);
    if (reader?.order === 'number') this.addNumber(reader);
    else if (reader) this.addInstant(reader);
    else this.addByte(start === end ? EMPTY_MARK : MISFIT_MARK);
    if (!reader && start < end) this.addText(words, start, end);
  }

  /** The reader that has taken a cell for a value. One with leading zeros or a plus sign is a code, and no number. */
  private readerFor(batch: Batch, row: number, column: number): ValueReader | undefined {
    for (const reader of this.readers[column]) {
      if (reader.read(batch, row, column) !== Cell.Value) continue;
      return reader.order !== 'number' || reader.numbers.numeral?.isBare !== false ? reader : undefined;
    }
    return undefined;
  }
}

export const Likeness = { Same: 0, Respelt: 1, Changed: 2 } as const;

/** Compares the cells of two batches that have the same columns. */
export class CellComparer {
  readonly oldKeys: ValueKeys;
  readonly newKeys: ValueKeys;
  /** For each column: whether the same text is the same value, as it is unless only one table has the day first. */
  private readonly isLiteral: boolean[];
  private readonly areAllLiteral: boolean;
  private old!: Batch;
  private current!: Batch;
  private oldWords!: DataView;
  private newWords!: DataView;

  constructor(meanings: readonly MeaningPair[], isSameDialect: boolean) {
    const readers = (side: 0 | 1): ValueReader[][] =>
      meanings.map((pair) => {
        const order = pair?.findLast((meaning) => meaning.order !== 'text')?.order ?? 'text';
        return pair ? readersOf(pair[side], pair[1 - side], order, isSameDialect) : [];
      });
    [this.oldKeys, this.newKeys] = [new ValueKeys(readers(0)), new ValueKeys(readers(1))];
    this.isLiteral = meanings.map(
      (pair) => new Set(pair?.flatMap(({ spelling }) => dayOrderOf(spelling.day) ?? [])).size < 2,
    );
    this.areAllLiteral = !this.isLiteral.includes(false);
  }

  /** Turns to two batches. */
  show(old: Batch, current: Batch): void {
    [this.old, this.current, this.oldWords, this.newWords] = [old, current, viewOf(old.bytes), viewOf(current.bytes)];
  }

  /** Whether two rows are the same to the byte, which spares a look at each cell. */
  areIdentical(oldRow: number, newRow: number): boolean {
    const { old, current } = this;
    const [oldFirst, newFirst] = [oldRow * old.width, newRow * old.width];
    const shift = current.offsets[newFirst] - old.offsets[oldFirst];
    for (let column = 1; column <= old.width; column++)
      if (current.offsets[newFirst + column] - old.offsets[oldFirst + column] !== shift) return false;
    return this.areAllLiteral && this.haveSameBytes(old.offsets[oldFirst], old.offsets[oldFirst + old.width], shift);
  }

  compare(oldRow: number, newRow: number, column: number): number {
    const { old, current, oldKeys, newKeys } = this;
    const [oldCell, newCell] = [oldRow * old.width + column, newRow * old.width + column];
    const shift = current.offsets[newCell] - old.offsets[oldCell];
    const isSameText =
      current.offsets[newCell + 1] - old.offsets[oldCell + 1] === shift &&
      this.haveSameBytes(old.offsets[oldCell], old.offsets[oldCell + 1], shift);
    if (isSameText && this.isLiteral[column]) return Likeness.Same;
    // The lists may hold the keys of a batch's rows, so these go after them and are taken off again.
    const [oldStart, newStart] = [oldKeys.offsets[oldKeys.count], newKeys.offsets[newKeys.count]];
    oldKeys.addCell(old, this.oldWords, oldRow, column);
    newKeys.addCell(current, this.newWords, newRow, column);
    const order = compareKeys(
      oldKeys.words,
      oldStart,
      oldKeys.dropParts(),
      newKeys.words,
      newStart,
      newKeys.dropParts(),
    );
    return order !== 0 ? Likeness.Changed : isSameText ? Likeness.Same : Likeness.Respelt;
  }

  private haveSameBytes(start: number, end: number, shift: number): boolean {
    const { oldWords, newWords } = this;
    let at = start;
    for (; at + 4 <= end; at += 4)
      if (oldWords.getInt32(at, true) !== newWords.getInt32(at + shift, true)) return false;
    for (; at < end; at++) if (oldWords.getUint8(at) !== newWords.getUint8(at + shift)) return false;
    return true;
  }
}
