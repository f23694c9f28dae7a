// The loops over a batch's keys. Small integers are read a block ahead, and never become bytes or strings.
import type { Batch } from '../../base/table/batch.js';
import { KeyReader } from './key-reader.js';
import type { KeySet } from './key-set.js';
import type { IntegerKey } from './keys.js';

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
      // A row meets its own key if `acceptKeys` has added that, and then refused the chunk.
      if (first !== 0 && (first !== number || number === LAST_ROW)) onRepeat(row, first);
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

/** Lists the keys of a batch as doubles, row after row, with -1 for a missing one. Undefined if one is no small integer. */
export function keyLister(keys: readonly IntegerKey[]): (batch: Batch) => Uint8Array[] | undefined {
  const readers = keys.map(({ field, column }) => new KeyReader([field], [column]));
  let listed = new Float64Array(0);
  return (batch) => {
    const size = batch.rowCount * readers.length;
    if (listed.length < size) listed = new Float64Array(2 * size);
    for (const [place, reader] of readers.entries()) {
      for (let start = 0; start < batch.rowCount; start += BLOCK) {
        const count = Math.min(BLOCK, batch.rowCount - start);
        reader.readIntegers(batch, start, count, integers);
        for (let index = 0, row = start; index < count; index++, row++) {
          const needsBytes = integers[index] < 0 && reader.read(batch, row);
          if (needsBytes && reader.integer < 0) return undefined;
          listed[row * readers.length + place] = needsBytes ? reader.integer : integers[index];
        }
      }
    }
    return [new Uint8Array(listed.buffer, 0, size * listed.BYTES_PER_ELEMENT)];
  };
}

/** Whether listed keys are all new to the first `uniqueCount` sets, which they join, and are all in the other sets. */
export function acceptKeys(bytes: Uint8Array, sets: readonly KeySet[], uniqueCount: number, firstRow: number): boolean {
  const listed = new Float64Array(new Uint8Array(bytes).buffer);
  const rows = listed.length / sets.length;
  if (firstRow + rows >= LAST_ROW) return false;
  for (const [place, { integers: set }] of sets.entries()) {
    const isUnique = place < uniqueCount;
    for (let start = 0; start < rows; start += BLOCK) {
      const count = Math.min(BLOCK, rows - start);
      for (let index = 0; index < count; index++) integers[index] = listed[(start + index) * sets.length + place];
      set.prefetch(integers, count);
      for (let index = 0; index < count; index++) {
        if (integers[index] < 0) continue;
        const isKnown = set.lookUp(integers[index], isUnique ? firstRow + start + index : 0) !== 0;
        if (isKnown === isUnique) return false;
      }
    }
  }
  return true;
}
