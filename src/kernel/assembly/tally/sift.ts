// Sorts distinct values into forms, such as "a number with a point" or "a timestamp with Z". Inference and the votes
// for an order treat all values of one form alike, so plain code need see only one of each. Its owner is
// sniff/stats/sifter.ts, and its plain twin is `Summary.add`.
import { days, microseconds, NO_MOMENT, readMoment } from '../lib/read-moment';
import { othersThan, readNumber, scale, value, wholeDigits } from '../lib/read-number';
import { entrySize, HASH, LONGEST_VALUE, lengthOf, SHAPE, TEXT } from './entry';

/** The most bytes of entries at a time, and so the most entries. */
export const ENTRY_ROOM: usize = 3 * 1024 * 1024;
const CAPACITY: usize = ENTRY_ROOM / 24;

/** The forms, after those that `readMoment` gives. A fraction has four. */
const NO_FORM: u32 = 0;
const INTEGER: u32 = 16;
const FRACTION: u32 = 17;
const WORD: u32 = 21;
const WORD_AFTER_DIGITS: u32 = 22;

/** For each form and kind: its cells, its least and greatest value, and the entries that have those. */
const RECORDS: usize = 1 << 16;
const RECORD_SIZE: usize = 32;
const RECORDS_SIZE: usize = 256 * RECORD_SIZE;
const LOW: usize = 8;
const HIGH: usize = 16;
const LOW_ENTRY: usize = 24;
const HIGH_ENTRY: usize = 28;

const NUMBER_VALUES: usize = RECORDS + RECORDS_SIZE;
const NUMBER_FORMS: usize = NUMBER_VALUES + 8 * CAPACITY;

/** The results. These are pairs of doubles: an entry and the cells that it stands for, or a value and its count. */
export const FORM_LIST: usize = NUMBER_FORMS + CAPACITY;
export const NUMBERS: usize = FORM_LIST + 16 * 1024;
export const MOMENTS: usize = NUMBERS + 16 * CAPACITY;
/** The entries that have no form, as words. */
export const ODD: usize = MOMENTS + 16 * CAPACITY;
/** The owner's HyperLogLog registers, to which the entries are added as sniff/stats/distinct.ts adds them. */
export const REGISTERS: usize = ODD + 4 * CAPACITY;
const LAST_REGISTER: u32 = (1 << 14) - 1;
/** The owner puts the entries here. Their places in the results count from it. */
export const SIFTED: usize = REGISTERS + LAST_REGISTER + 1;

/** The sum of the entries' counts, and the greatest. */
export let total: f64 = 0;
export let greatest: f64 = 0;
export let formCount: usize = 0;
export let numberCount: usize = 0;
export let momentCount: usize = 0;
export let oddCount: usize = 0;

const SPACE: u8 = 0x20;
const DAYS_FROM_YEAR_1_TO_1970 = 719162;

/** Whether a byte starts a Latin, Greek, Cyrillic or Chinese letter. */
// @inline
function startsLetter(byte: u32): bool {
  return (<u32>((byte | 0x20) - 0x61 < 26) | <u32>(byte - 0xc3 < 0x13) | <u32>(byte - 0xe4 < 6)) !== 0;
}

/** The form of a text that surely is no number, date, boolean or word for a missing value. */
// @inline
function wordForm(start: usize, length: usize): u32 {
  const inside: u32 = length < 32 ? (1 << (<u32>length)) - 1 : u32.MAX_VALUE;
  const others = othersThan(start, 9) & inside;
  const digits = ctz(others);
  const letter = <u32>load<u8>(start + digits);
  if (others === 0 || !startsLetter(letter) || length > LONGEST_VALUE) return NO_FORM;
  const lower = letter | 0x20;
  // It may have an exponent, as `1e-5` has.
  if (popcnt(others) < 3 && lower === 0x65 && digits > 0) return NO_FORM;
  // It may be `false`, `infinity`, `n/a` or `true`.
  if (others === inside && length < 9 && (lower === 0x66 || lower === 0x69 || lower === 0x6e || lower === 0x74))
    return NO_FORM;
  // It may start with a month and a day.
  const firstDigit = ctz(~others);
  if (load<u8>(start + firstDigit - 1) === SPACE && firstDigit - 4 < 7) return NO_FORM;
  return select<u32>(WORD_AFTER_DIGITS, WORD, digits > 0);
}

/** Whether one entry's text comes before another's. */
// @inline
function precedes(a: usize, b: usize): bool {
  let at: usize = 0;
  while (load<u64>(a + at, TEXT) === load<u64>(b + at, TEXT)) {
    at += 8;
    if (at >= min(lengthOf(a), lengthOf(b))) return lengthOf(a) < lengthOf(b);
  }
  return bswap(load<u64>(a + at, TEXT)) < bswap(load<u64>(b + at, TEXT));
}

// @inline
function addPair(list: usize, index: usize, first: f64, second: f64): void {
  store<f64>(list + (index << 4), first);
  store<f64>(list + (index << 4), second, 8);
}

function listForm(entry: usize, cells: f64): void {
  addPair(FORM_LIST, formCount++, <f64>(entry - SIFTED), cells);
}

/** Of equal values, the least text is the least, and the greatest the greatest. */
// @inline
function extend(record: usize, entry: usize, found: f64): void {
  const isFirst = load<f64>(record) === 0;
  const low = load<f64>(record, LOW);
  const high = load<f64>(record, HIGH);
  if (isFirst || found < low || (found === low && precedes(entry, load<u32>(record, LOW_ENTRY)))) {
    store<f64>(record, found, LOW);
    store<u32>(record, entry, LOW_ENTRY);
  }
  if (isFirst || found > high || (found === high && precedes(load<u32>(record, HIGH_ENTRY), entry))) {
    store<f64>(record, found, HIGH);
    store<u32>(record, entry, HIGH_ENTRY);
  }
}

// @inline
function noteHash(hash: u32): void {
  let bits = (hash ^ (hash >> 16)) * 0x85ebca6b;
  bits = (bits ^ (bits >> 13)) * 0xc2b2ae35;
  bits ^= bits >> 16;
  const index = bits & LAST_REGISTER;
  store<u8>(index, max<u32>(load<u8>(index, REGISTERS), clz(bits | LAST_REGISTER) + 1), REGISTERS);
}

/** Notes the entries' hashes and counts, and lists the two that end their range of text. */
export function sketch(size: usize): void {
  let sum: f64 = 0;
  let top: f64 = 0;
  let least = SIFTED;
  let most = SIFTED;
  // Most texts are seen to lie between those two by their first eight bytes.
  let low = u64.MAX_VALUE;
  let high: u64 = 0;
  for (let entry = SIFTED; entry < SIFTED + size; entry += entrySize(lengthOf(entry))) {
    sum += load<f64>(entry);
    if (load<f64>(entry) > top) top = load<f64>(entry);
    noteHash(load<u32>(entry, HASH));
    const head = bswap(load<u64>(entry, TEXT));
    if (head > low && head < high) continue;
    if (precedes(entry, least)) least = entry;
    if (precedes(most, entry)) most = entry;
    low = min(low, head);
    high = max(high, head);
  }
  total = sum;
  greatest = top;
  listForm(least, 0);
  listForm(most, 0);
}

/** Notes the form and the value of each entry that is a number. As a loop of its own, it works on several at once. */
export function readNumbers(size: usize, mark: u8, otherMark: u8): void {
  for (let entry = SIFTED, index = 0; entry < SIFTED + size; entry += entrySize(lengthOf(entry)), index++) {
    const end = entry + TEXT + lengthOf(entry);
    store<u8>(index, NO_FORM, NUMBER_FORMS);
    if (!readNumber(entry + TEXT, end, mark, otherMark)) continue;
    store<f64>(index << 3, value, NUMBER_VALUES);
    // The mark in a fraction such as `1.200` may set off thousands.
    const isOneGroup = scale === 3 && wholeDigits - 1 < 3;
    const form = scale === 0 ? INTEGER : FRACTION + <u32>(load<u8>(end - scale - 1) === mark) + (isOneGroup ? 2 : 0);
    store<u8>(index, form, NUMBER_FORMS);
  }
}

/**
 * Sifts `size` bytes of entries, whose numbers may have either decimal mark. For each form it lists an entry that stands
 * for all its cells. It also lists, as standing for none, those that may end a range of values or of text.
 */
export function sift(size: usize, mark: u8, otherMark: u8): void {
  memory.fill(RECORDS, 0, RECORDS_SIZE);
  formCount = numberCount = momentCount = oddCount = 0;
  readNumbers(size, mark, otherMark);
  for (let entry = SIFTED, index = 0; entry < SIFTED + size; entry += entrySize(lengthOf(entry)), index++) {
    const count = load<f64>(entry);
    const start = entry + TEXT;
    const end = start + lengthOf(entry);
    let form = <u32>load<u8>(index, NUMBER_FORMS);
    let found: f64 = 0;
    if (form !== NO_FORM) {
      found = load<f64>(index << 3, NUMBER_VALUES);
      addPair(NUMBERS, numberCount++, found, count);
    } else {
      form = wordForm(start, end - start);
      if (form === NO_FORM) {
        form = readMoment(start, end);
        if (form === NO_MOMENT) {
          store<u32>(oddCount++ << 2, entry - SIFTED, ODD);
          continue;
        }
        found =
          <f64>(days + DAYS_FROM_YEAR_1_TO_1970) * 86400 +
          <f64>(microseconds / 1000000) +
          <f64>(microseconds % 1000000) / 1e6;
        addPair(MOMENTS, momentCount++, found, count);
      }
    }
    const record = RECORDS + ((form << 3) | (load<u32>(entry, SHAPE) & 7)) * RECORD_SIZE;
    if (form >= WORD) {
      store<u32>(record, entry, LOW_ENTRY);
      store<u32>(record, entry, HIGH_ENTRY);
    } else if (found <= load<f64>(record, LOW) || found >= load<f64>(record, HIGH)) extend(record, entry, found);
    store<f64>(record, load<f64>(record) + count);
  }
  for (let record = RECORDS; record < RECORDS + RECORDS_SIZE; record += RECORD_SIZE) {
    if (load<f64>(record) === 0) continue;
    listForm(load<u32>(record, LOW_ENTRY), load<f64>(record));
    listForm(load<u32>(record, HIGH_ENTRY), 0);
  }
  sketch(size);
}
