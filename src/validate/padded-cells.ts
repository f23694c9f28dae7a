import type { Batch } from '../base/table/batch.js';
import { quoted } from '../base/text.js';
import type { RowFault } from './check.js';
import type { Remark } from './finding.js';

/** Spaces of any width, no-break ones among them, and tabs. */
const PADDED = /^[\p{Zs}\t]|[\p{Zs}\t]$/u;

export const isPadded = (text: string): boolean => PADDED.test(text);

export function paddingRemark(text: string, subject: string): Remark {
  const ends = [isPadded(text[0]) && 'starts', isPadded(text[text.length - 1]) && 'ends'].filter(Boolean);
  return { message: `${subject} ${ends.join(' and ')} with a space` };
}

const isVisibleAscii = (byte: number): boolean => byte > 0x20 && byte < 0x80;

/** The cells that start or end with a space, in a batch that has all the columns in `names`. */
export function paddedCells(batch: Batch, names: readonly string[]): RowFault[] {
  const { bytes, offsets } = batch;
  const faults: RowFault[] = [];
  for (let row = 0; row < batch.rowCount; row++) {
    const first = batch.firstCell(row);
    for (let column = 0; column < Math.min(batch.rowWidth(row), names.length); column++) {
      const [start, end] = [offsets[first + column], offsets[first + column + 1]];
      if (start === end || (isVisibleAscii(bytes[start]) && isVisibleAscii(bytes[end - 1]))) continue;
      const text = batch.text(row, column);
      const describe = () => paddingRemark(text, `${quoted(text)} in ${quoted(names[column])}`);
      // It gives way to any other error in the cell.
      if (isPadded(text)) faults.push({ code: 'padded-cell', row, column, involves: [column], describe });
    }
  }
  return faults;
}
