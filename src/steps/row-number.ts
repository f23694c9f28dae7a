// `--row-number`.

import { grownArray, grownBuffer } from '../base/bytes.js';
import { option } from '../base/mention.js';
import { Batch, Kind, type RowOrigins } from '../base/table/batch.js';
import type { StepModule } from './step.js';

const [ZERO, NINE] = [0x30, 0x39];
const MOST_DIGITS = 16;

/** Spells the numbers of rows. A result is valid until the next call. */
class NumberSpeller {
  private bytes: Buffer = Buffer.alloc(0);
  private offsets = new Uint32Array(1);
  private kinds = new Uint8Array(0);

  spell(origins: RowOrigins, rowCount: number, isTyped: boolean): Batch {
    this.bytes = grownBuffer(this.bytes, 0, MOST_DIGITS * rowCount);
    this.offsets = grownArray(this.offsets, rowCount + 1);
    const { bytes, offsets } = this;
    for (let row = 0, previous = Number.NaN; row < rowCount; row++) {
      const number = origins.isConsecutive && row > 0 ? previous + 1 : origins.number(row);
      const isDone = number === previous + 1 && this.countOn(offsets[row - 1], offsets[row]);
      offsets[row + 1] = isDone ? 2 * offsets[row] - offsets[row - 1] : this.write(number, offsets[row]);
      previous = number;
    }
    if (isTyped && this.kinds.length < rowCount) this.kinds = new Uint8Array(2 * rowCount).fill(Kind.Number);
    const kinds = isTyped ? this.kinds.subarray(0, rowCount) : undefined;
    return new Batch({ bytes, offsets: offsets.subarray(0, rowCount + 1), kinds, rowCount, width: 1, origins });
  }

  /** Writes the number after the one that ends at `end`, unless it has one more digit. That is quicker than dividing. */
  private countOn(start: number, end: number): boolean {
    const { bytes } = this;
    let at = end;
    for (let from = start; from < end; from++) bytes[at++] = bytes[from];
    while (--at >= end && bytes[at] === NINE) bytes[at] = ZERO;
    if (at >= end) bytes[at]++;
    return at >= end;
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
