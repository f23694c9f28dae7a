// Recognises plain integers quickly. They are most of the cells that have a type, and need no rewriting.
import { type Batch, Kind } from '../base/table/batch.js';
import { countWork } from '../kernel/kernel.js';
import { isDigit } from './number.js';

const [MINUS, ZERO] = [0x2d, 0x30];

/** Whether text that is not empty is an integer as JSON spells it. */
export function isPlainInteger(bytes: Uint8Array, start: number, end: number): boolean {
  const lead = bytes[start];
  let at = start + 1;
  if (lead === MINUS ? at === end || bytes[at] === ZERO : lead === ZERO ? at < end : !isDigit(lead)) return false;
  while (at < end && isDigit(bytes[at])) at++;
  return at === end;
}

/**
 * Marks the plain integers at the top of a column as numbers, and maybe its empty cells as nulls. The batch's rows must
 * have one width, and `view` is of its bytes. Returns the first row that has another cell.
 */
export function markIntegers(
  batch: Batch,
  view: DataView,
  column: number,
  kinds: Uint8Array,
  isEmptyNull: boolean,
): number {
  const { bytes, offsets, rowCount, width } = batch;
  const lastWord = bytes.length - 4;
  let row = 0;
  for (let cell = column; row < rowCount; row++, cell += width) {
    const start = offsets[cell] | 0;
    const end = offsets[cell + 1] | 0;
    const isShort = end - start <= 4 && start <= lastWord;
    if (start === end) {
      if (!isEmptyNull) break;
      kinds[cell] = Kind.Null;
    } else {
      if (!(isShort ? isShortInteger(view, start, end) : isPlainInteger(bytes, start, end))) break;
      kinds[cell] = Kind.Number;
    }
  }
  countWork('integer-columns', row);
  return row;
}

/** `isPlainInteger` for one to four bytes. It does not branch on the sign or the length, which are hard to predict. */
function isShortInteger(view: DataView, start: number, end: number): boolean {
  const word = view.getInt32(start, true);
  const signLength = (((word & 0xff) ^ MINUS) - 1) >>> 31;
  const count = end - start - signLength;
  const values = (word >> (8 * signLength)) ^ 0x30303030;
  const digits = values << (32 - 8 * count);
  // Each of these is 0 for an integer.
  const nonDigits = ((digits + 0x06060606) | digits) & 0xf0f0f0f0;
  const bareSign = (count - 1) >> 31;
  const needlessZero = (((values & 0xff) - 1) >> 31) & (end - start - 1);
  return (nonDigits | bareSign | needlessZero) === 0;
}
