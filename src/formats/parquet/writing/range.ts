import type { ParquetType } from 'hyparquet';
import { viewOf } from '../../../base/bytes.js';
import { isContinuationByte } from '../../../base/text.js';
import type { StoredType } from '../stored-type.js';
import type { Spans } from './chunk.js';

/** The items of `values` that are the least and the greatest among `picks`, of which there is one at least. */
function extremes(
  values: Uint8Array | Int32Array | Float32Array | Float64Array,
  picks: Int32Array,
): [number, number] | undefined {
  let least = picks[0];
  let most = least;
  let low = +values[least];
  let high = low;
  for (let index = 0; index < picks.length; index++) {
    const value = values[picks[index]];
    if (value >= low && value <= high) continue;
    if (Number.isNaN(value)) return undefined;
    if (value < low) {
      low = value;
      least = picks[index];
    } else {
      high = value;
      most = picks[index];
    }
  }
  return [least, most];
}

const TOP_BIT = 1 << 31;

/** The same for 64-bit integers, in halves, since a BigInt for each would be slow. */
function wideExtremes(halves: Int32Array, picks: Int32Array): [number, number] {
  let [least, most] = [picks[0], picks[0]];
  // With its top bit flipped, the lower half compares as a signed number.
  let [leastHigh, leastLow] = [halves[2 * least + 1], halves[2 * least] ^ TOP_BIT];
  let [mostHigh, mostLow] = [leastHigh, leastLow];
  for (let index = 0; index < picks.length; index++) {
    const pick = picks[index];
    const high = halves[2 * pick + 1];
    const low = halves[2 * pick] ^ TOP_BIT;
    if (high === leastHigh ? low < leastLow : high < leastHigh) {
      least = pick;
      leastHigh = high;
      leastLow = low;
    } else if (high === mostHigh ? low > mostLow : high > mostHigh) {
      most = pick;
      mostHigh = high;
      mostLow = low;
    }
  }
  return [least, most];
}

const ARRAYS = { BOOLEAN: Uint8Array, INT32: Int32Array, INT64: Int32Array, FLOAT: Float32Array, DOUBLE: Float64Array };

/**
 * The least and the greatest of some booleans, numbers, dates or times, by which other programs skip row groups. They are the
 * values' bytes, in hexadecimal.
 */
export function valueRange(
  bytes: Buffer,
  width: number,
  picks: Int32Array,
  stored: StoredType,
  type: ParquetType,
): string[] | undefined {
  if (!(type in ARRAYS) || picks.length === 0 || (stored.name === 'integer' && !stored.signed)) return undefined;
  const Values = ARRAYS[type as keyof typeof ARRAYS];
  const values = new Values(bytes.buffer as ArrayBuffer, bytes.byteOffset, bytes.length / Values.BYTES_PER_ELEMENT);
  const found = type === 'INT64' ? wideExtremes(values as Int32Array, picks) : extremes(values, picks);
  return found?.map((pick, isMost) => {
    // The format asks for zeros to be given the sign that takes both in.
    if (stored.name === 'float' && values[pick] === 0) return '00'.repeat(width - 1) + (isMost ? '00' : '80');
    return bytes.toString('hex', pick * width, (pick + 1) * width);
  });
}

/** Longer texts would swell the footer, so their starts stand for them. */
const LONGEST_BOUND = 64;

/** A text that is not less than `text`, and short. Undefined if its start has no character that can be raised. */
function upperBound(text: Buffer): Buffer | undefined {
  if (text.length <= LONGEST_BOUND) return text;
  const start = [...text.toString('utf8', 0, lowerBound(text).length)];
  const last = start.findLastIndex((character) => character < '\ud7ff');
  return last < 0
    ? undefined
    : Buffer.from(start.slice(0, last).join('') + String.fromCharCode(start[last].charCodeAt(0) + 1));
}

function lowerBound(text: Buffer): Buffer {
  let end = LONGEST_BOUND;
  while (end < text.length && isContinuationByte(text[end])) end--;
  return text.subarray(0, end);
}

/** Like `valueRange` for the first `count` of some texts, which are ordered by their bytes. */
export function textRange({ bytes, starts, ends }: Spans, count: number): string[] | undefined {
  if (count === 0) return undefined;
  const view = viewOf(bytes);
  function compare(a: number, b: number): number {
    const x = starts[a];
    const y = starts[b];
    const length = Math.min(ends[a] - x, ends[b] - y);
    let at = 0;
    while (at + 4 <= length && view.getInt32(x + at, true) === view.getInt32(y + at, true)) at += 4;
    while (at < length && bytes[x + at] === bytes[y + at]) at++;
    return at < length ? bytes[x + at] - bytes[y + at] : ends[a] - x - (ends[b] - y);
  }
  /** A text's first three bytes, by which most are seen to lie between the extremes. -1 if it has less than four. */
  const headOf = (entry: number): number =>
    ends[entry] - starts[entry] < 4 ? -1 : view.getUint32(starts[entry]) >>> 8;
  let least = 0;
  let most = 0;
  let low = -1;
  let high = -1;
  for (let entry = 1; entry < count; entry++) {
    const head = headOf(entry);
    if (head > low && head < high && low >= 0) continue;
    if (compare(entry, most) > 0) most = entry;
    else if (compare(entry, least) < 0) least = entry;
    low = headOf(least);
    high = headOf(most);
  }
  const upper = upperBound(bytes.subarray(starts[most], ends[most]));
  return upper && [lowerBound(bytes.subarray(starts[least], ends[least])).toString('hex'), upper.toString('hex')];
}
