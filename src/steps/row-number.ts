// `--row-number`.

import { grownArray, grownBuffer, viewOf } from '../base/bytes.js';
import { option } from '../base/mention.js';
import { Batch, Kind, type RowOrigins } from '../base/table/batch.js';
import type { StepModule } from './step.js';

const ZERO = 0x30;
const DIGIT_PAIRS = Uint16Array.from({ length: 100 }, (_, pair) => 0x3030 + 256 * Math.floor(pair / 10) + (pair % 10));
const MOST_DIGITS = 16;

/** Spells the numbers of rows. A result is valid until the next call. */
class NumberSpeller {
  private bytes: Buffer = Buffer.alloc(0);
  private offsets = new Uint32Array(1);
  private kinds = new Uint8Array(0);

  spell(origins: RowOrigins, rowCount: number, isTyped: boolean): Batch {
    this.bytes = grownBuffer(this.bytes, 0, MOST_DIGITS * (rowCount + 1));
    this.offsets = grownArray(this.offsets, rowCount + 1);
    const { bytes, offsets } = this;
    const words = viewOf(bytes);
    for (let row = 0; row < rowCount; ) {
      const number = origins.number(row);
      const start = offsets[row];
      const length = this.write(number, start) - start;
      offsets[++row] = start + length;
      if (!origins.isConsecutive || length < 4 || length > 12) continue;
      // The numbers that differ from this one only in the last two digits are copies of it, which is quicker than dividing.
      const [head, middle, tail] = [words.getInt32(start), words.getInt32(start + 4), words.getInt32(start + 8)];
      for (let last = (number % 100) + 1, at = start + length; last < 100 && row < rowCount; last++) {
        words.setInt32(at, head);
        words.setInt32(at + 4, middle);
        words.setInt32(at + 8, tail);
        at += length;
        words.setUint16(at - 2, DIGIT_PAIRS[last]);
        offsets[++row] = at;
      }
    }
    if (isTyped && this.kinds.length < rowCount) this.kinds = new Uint8Array(2 * rowCount).fill(Kind.Number);
    const kinds = isTyped ? this.kinds.subarray(0, rowCount) : undefined;
    return new Batch({ bytes, offsets: offsets.subarray(0, rowCount + 1), kinds, rowCount, width: 1, origins });
  }

  private write(number: number, start: number): number {
    let end = start + 1;
    for (let power = 10; power <= number; power *= 10) end++;
    for (let at = end - 1, rest = number; at >= start; at--, rest = Math.floor(rest / 10))
      this.bytes[at] = ZERO + (rest % 10);
    return end;
  }
}

export const rowNumber: StepModule<{ isTyped: boolean }> = {
  plan({ table }, { rowNumber: name = '' }) {
    const column = { name, type: { type: 'integer' }, written: { flag: option('rowNumber'), place: 'first' } } as const;
    const settings = { isTyped: table.typed };
    return table.header.length === 0 ? [] : [{ settings, adds: [column], needsPlaces: true }];
  },

  create({ isTyped }, { width, kept }) {
    const speller = new NumberSpeller();
    return {
      apply(rows) {
        const { origins, rowCount, parts } = rows;
        if (!kept.includes(width)) return rows.append(parts[0], [-1]);
        return rows.append({ batch: speller.spell(origins, rowCount, isTyped) });
      },
    };
  },
};
