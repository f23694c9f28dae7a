// Rows that a program wrote differ only in their values. After one such row, the others need no look at their keys
// but a comparison of the text between their values, and their values go straight to the batch.
import { copyShort } from '../lib/bytes';
import {
  FIELD_END,
  FIELD_ROW,
  FIELD_START,
  FIELD_TAKES,
  KIND_BOOLEAN,
  KIND_NULL,
  KIND_NUMBER,
  KIND_STRING,
  TAKES_NULL,
  TAKES_VALUE,
} from './fields';
import { KEY_FIELD, KEY_FIRST_INSIDE, KEY_NEXT } from './keys';
import {
  CLOSE_OBJECT,
  COMMA,
  copyUnescaped,
  isOpener,
  LETTER_N,
  OPEN_ARRAY,
  QUOTE,
  skipScalar,
  stopsIn,
} from './values';

// A member is the text before its value, from the brace or comma on, and then these words.
const LONGEST_LEAD: usize = 32;
const LEAD_LENGTH = 32;
const TAKES = 36;
const IS_COLUMN = 40;
const MEMBER_SIZE: usize = 48;

const MOST_MEMBERS: usize = 512;
const MEMBERS = memory.data(<i32>(MEMBER_SIZE * MOST_MEMBERS), 16);
let membersEnd: usize = 0;

/** After `takeLikeModel`, the end of the batch's values. */
export let modelEnd: usize = 0;

/**
 * Makes the row at `at`, whose fields have just got `stamp`, the model. Returns false unless it is flat, and has the
 * `width` fields at `columns` in their order.
 */
export function learnModel(at: usize, root: usize, stamp: u64, columns: usize, width: usize): bool {
  let key = <usize>load<u32>(root, KEY_FIRST_INSIDE);
  let column: usize = 0;
  membersEnd = MEMBERS;
  do {
    if (key === 0 || membersEnd === MEMBERS + MEMBER_SIZE * MOST_MEMBERS) return false;
    const field = <usize>load<u32>(key, KEY_FIELD);
    const start = <usize>load<u32>(field, FIELD_START);
    if (load<u64>(field, FIELD_ROW) !== stamp || start - at > LONGEST_LEAD || isOpener(load<u8>(start))) return false;
    const isColumn = column < width && load<u32>(columns + (column << 2)) === field;
    copyShort(membersEnd, at, LONGEST_LEAD);
    store<u32>(membersEnd, start - at, LEAD_LENGTH);
    store<u32>(membersEnd, load<u32>(field, FIELD_TAKES), TAKES);
    store<u32>(membersEnd, isColumn, IS_COLUMN);
    membersEnd += MEMBER_SIZE;
    column += <usize>isColumn;
    at = load<u32>(field, FIELD_END);
    key = load<u32>(key, KEY_NEXT);
  } while (load<u8>(at) === COMMA);
  return load<u8>(at) === CLOSE_OBJECT && column === width;
}

/** Adds the cells of the row at `at` to the batch, from these addresses on. Returns its end, or 0 if it is not alike. */
export function takeLikeModel(at: usize, to: usize, values: usize, offset: usize, kindAt: usize): usize {
  for (let member = MEMBERS, last = membersEnd; member < last; member += MEMBER_SIZE) {
    const low = i8x16.bitmask(i8x16.eq(v128.load(at), v128.load(member)));
    const high = i8x16.bitmask(i8x16.eq(v128.load(at, 16), v128.load(member, 16)));
    const leadLength = <usize>load<u32>(member, LEAD_LENGTH);
    if (<usize>ctz(~(low | (high << 16))) < leadLength) return 0;
    const start = at + leadLength;
    const first = load<u8>(start);
    if (!(load<u32>(member, TAKES) & select(TAKES_NULL, TAKES_VALUE, first === LETTER_N))) return 0;
    let kind = KIND_STRING;
    let end = to;
    if (first === QUOTE) {
      const bytes = v128.load(start, 1);
      const more = v128.load(start, 17);
      const length = <usize>ctz(stopsIn(bytes) | (stopsIn(more) << 16));
      v128.store(to, bytes);
      v128.store(to, more, 16);
      at = start + length + 2;
      end = to + length;
      if (load<u8>(at - 1) !== QUOTE) {
        at = skipScalar(start);
        if (at === 0) return 0;
        if (load<bool>(member, IS_COLUMN)) end = copyUnescaped(to, start + 1, at - 1);
      }
    } else {
      at = skipScalar(start);
      if (at === 0) return 0;
      const isNull = first === LETTER_N;
      kind = select(KIND_NUMBER, select(KIND_NULL, KIND_BOOLEAN, isNull), first < OPEN_ARRAY);
      if (load<bool>(member, IS_COLUMN)) end = copyShort(to, start, select<usize>(0, at - start, isNull));
    }
    if (!load<bool>(member, IS_COLUMN)) continue;
    to = end;
    offset += 4;
    store<u32>(offset, to - values);
    store<u8>(kindAt++, kind);
  }
  modelEnd = to;
  return load<u8>(at) === CLOSE_OBJECT ? at + 1 : 0;
}
