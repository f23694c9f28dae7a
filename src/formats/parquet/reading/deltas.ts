// Integers stored as bit-packed differences. hyparquet's decoder makes a BigInt for each 64-bit value, and misreads
// a 32-bit column whose first value DuckDB has written in more bits, as it does with large unsigned ones.

import { readVarInt, readZigZagBigInt } from 'hyparquet/src/thrift.js';
import { viewOf } from '../../../base/bytes.js';

export interface Cursor {
  view: DataView;
  offset: number;
}

/** The low and the high half of the next signed number. */
function readHalves(cursor: Cursor): [number, number] {
  const value = readZigZagBigInt(cursor);
  return [Number(BigInt.asUintN(32, value)), Number(BigInt.asIntN(32, value >> 32n))];
}

/** Up to 32 bits from bit `position` on, as an unsigned number. */
function bitsAt(view: DataView, position: number, width: number): number {
  const shift = position & 7;
  let at = position >>> 3;
  if (width <= 0) return 0;
  let value = view.getUint8(at++) >> shift;
  for (let have = 8 - shift; have < width; have += 8) value |= view.getUint8(at++) << have;
  return width < 32 ? value & ~(-1 << width) : value >>> 0;
}

/** Decodes at most `most` integers to `size` bytes each, the lowest first. `hold` is told the size of the result. */
export function unpackDeltas(cursor: Cursor, size: number, most: number, hold: (size: number) => void): Buffer {
  const [blockSize, miniblocks, count] = [readVarInt(cursor), readVarInt(cursor), readVarInt(cursor)];
  const isSound = blockSize > 0 && miniblocks > 0 && blockSize % (miniblocks * 8) === 0 && count >= 0 && count <= most;
  if (!isSound) throw new Error('a page has a faulty header for its deltas');
  hold(count * size);
  const values = Buffer.allocUnsafeSlow(count * size);
  const [source, target] = [cursor.view, viewOf(values)];
  const miniblockSize = blockSize / miniblocks;
  let [low, high] = readHalves(cursor);
  let done = 0;
  const store = (lowHalf: number, highHalf: number, index: number): void => {
    target.setUint32(index * size, lowHalf, true);
    if (size === 8) target.setInt32(index * size + 4, highHalf, true);
  };
  if (count > 0) store(low, high, done++);
  while (done < count) {
    const [leastLow, leastHigh] = readHalves(cursor);
    const widthsAt = cursor.offset;
    cursor.offset += miniblocks;
    for (let miniblock = 0; miniblock < miniblocks && done < count; miniblock++) {
      const width = source.getUint8(widthsAt + miniblock);
      if (width > 64) throw new Error(`a page packs its values in ${width} bits`);
      const end = Math.min(done + miniblockSize, count);
      for (let bit = cursor.offset * 8; done < end; bit += width) {
        const sum = low + leastLow + bitsAt(source, bit, Math.min(width, 32));
        high = (high + leastHigh + bitsAt(source, bit + 32, width - 32) + Math.floor(sum / 2 ** 32)) | 0;
        low = sum >>> 0;
        store(low, high, done++);
      }
      cursor.offset += (miniblockSize / 8) * width;
    }
  }
  return values;
}
