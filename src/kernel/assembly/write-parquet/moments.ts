import { DAY, days, HAS_FRACTION, MICROSECOND_DIGITS, microseconds, NO_MOMENT, readMoment } from '../lib/read-moment';
import { CELLS, DATE, DATETIME, ENDS, KINDS, PICKED, SCALES, STARTS, UNITS, UNREAD } from './memory';

/**
 * Reads the entries of `givenKind` that are padded ISO dates or timestamps, written just as the first such: with the
 * same separator, and with or without `Z`. Picks that one, which stands for them, and the others. Returns how many.
 */
export function readMoments(entries: u32, givenKind: u32): u32 {
  let picked: u32 = 0;
  let firstForm = NO_MOMENT;
  for (let entry: u32 = 0; entry < entries; entry++) {
    store<u32>(picked++ << 2, entry, PICKED);
    store<u8>(entry, UNREAD, SCALES);
    if (load<u8>(entry, KINDS) !== givenKind) continue;
    const form = readMoment(CELLS + load<u32>(entry << 2, STARTS), CELLS + load<u32>(entry << 2, ENDS));
    if (form === NO_MOMENT) continue;
    if (firstForm === NO_MOMENT) firstForm = form;
    else if ((form | HAS_FRACTION) === (firstForm | HAS_FRACTION)) {
      store<i64>(entry << 3, form === DAY ? <i64>days : <i64>days * 86400 * 1000000 + microseconds, UNITS);
      store<u8>(entry, form === DAY ? 0 : MICROSECOND_DIGITS, SCALES);
      store<u8>(entry, form === DAY ? DATE : DATETIME, KINDS);
      picked--;
    }
  }
  return picked;
}
