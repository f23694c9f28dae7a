import { NO_BYTE } from '../lib/bytes';
import { readNumber, scale, units, value, wholeDigits } from '../lib/read-number';
import { CELLS, DOUBLES, ENDS, KINDS, NUMBER, PICKED, SCALES, STARTS, UNITS, UNREAD } from './memory';

const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
/** A smaller double is printed with an exponent. */
const LEAST_PLAIN: f64 = 1e-6;

/**
 * Reads the entries of `givenKind` that are numbers without an exponent, and that surely survive a double. Picks the
 * others, and each that is the first to have more digits before or after the point, fewer after it, or a spelling that
 * is not a double's: those say all that a choice of type needs. Unless the column `hasPoints` as its
 * decimal marks, it reads integers alone. Returns how many are picked.
 */
export function readNumbers(entries: u32, givenKind: u32, hasPoints: bool): u32 {
  const mark = hasPoints ? POINT : NO_BYTE;
  let picked: u32 = 0;
  let mostWhole: u32 = 0;
  let mostScale: u32 = 0;
  let leastScale = u32.MAX_VALUE;
  let hasOdd: u32 = 0;
  for (let entry: u32 = 0; entry < entries; entry++) {
    const end = CELLS + load<u32>(entry << 2, ENDS);
    if (load<u8>(entry, KINDS) === givenKind && readNumber(CELLS + load<u32>(entry << 2, STARTS), end, mark, mark)) {
      store<i64>(entry << 3, units, UNITS);
      store<f64>(entry << 3, value, DOUBLES);
      store<u8>(entry, scale, SCALES);
      const isOdd = <u32>(scale > 0) & (<u32>(load<u8>(end - 1) === ZERO) | <u32>(abs(value) < LEAST_PLAIN));
      if (wholeDigits <= mostWhole && scale <= mostScale && scale >= leastScale && isOdd <= hasOdd) {
        store<u8>(entry, NUMBER, KINDS);
        continue;
      }
      mostWhole = max(mostWhole, wholeDigits);
      mostScale = max(mostScale, scale);
      leastScale = min(leastScale, scale);
      hasOdd |= isOdd;
    } else store<u8>(entry, UNREAD, SCALES);
    store<u32>(picked++ << 2, entry, PICKED);
  }
  return picked;
}
