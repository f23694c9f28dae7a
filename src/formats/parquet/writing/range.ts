import type { ParquetType } from 'hyparquet';
import type { StoredType } from '../stored-type.js';

/** The items of `values` that are the least and the greatest among `picks`, of which there is one at least. */
function extremes(values: Int32Array | Float32Array | Float64Array, picks: Int32Array): [number, number] | undefined {
  let [least, most] = [picks[0], picks[0]];
  let low = values[least];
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

const ARRAYS = { INT32: Int32Array, INT64: Int32Array, FLOAT: Float32Array, DOUBLE: Float64Array };

/**
 * The least and the greatest of some numbers, dates or times, by which other programs skip row groups. They are the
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
