// The loops over a batch's keys. Small integers are read a block ahead, and never become bytes or strings.
import type { Batch } from '../../base/table/batch.js';
import type { KeyReader } from './key-reader.js';
import type { KeySet } from './key-set.js';

interface Rows {
  batch: Batch;
  from: number;
  to: number;
}

const BLOCK = 128;
/** The greatest row number that a set can hold. A message about a later row names this one. */
const LAST_ROW = 2 ** 32 - 1;
const integers = new Float64Array(BLOCK);

/** Fills `integers` for the rows from `start` on, and returns how many they are. */
function readBlock({ batch, to }: Rows, start: number, reader: KeyReader, set: KeySet): number {
  const count = Math.min(BLOCK, to - start);
  reader.readIntegers(batch, start, count, integers);
  set.integers.prefetch(integers, count);
  return count;
}

/** Adds each row's key under its number plus `base`, and tells of those that an earlier row had. */
export function addKeys(
  rows: Rows,
  reader: KeyReader,
  set: KeySet,
  base: number,
  onRepeat: (row: number, first: number) => void,
): void {
  const { batch, from, to } = rows;
  const { origins } = batch;
  for (let start = from; start < to; start += BLOCK) {
    const count = readBlock(rows, start, reader, set);
    const firstNumber = origins.number(start);
    const hasGaps = origins.number(start + count - 1) - firstNumber >= count;
    for (let index = 0, row = start; index < count; index++, row++) {
      const number = Math.min(base + (hasGaps ? origins.number(row) : firstNumber + index), LAST_ROW);
      const key = integers[index];
      const first = key >= 0 ? set.integers.lookUp(key, number) : reader.read(batch, row) ? set.add(reader, number) : 0;
      if (first !== 0) onRepeat(row, first);
    }
  }
}

/** Tells of each row whose key the set lacks. */
export function findKeys(rows: Rows, reader: KeyReader, set: KeySet, onLack: (row: number) => void): void {
  for (let start = rows.from; start < rows.to; start += BLOCK) {
    const count = readBlock(rows, start, reader, set);
    for (let index = 0, row = start; index < count; index++, row++) {
      const key = integers[index];
      if (key >= 0 ? set.integers.lookUp(key, 0) === 0 : reader.read(rows.batch, row) && !set.has(reader)) onLack(row);
    }
  }
}
