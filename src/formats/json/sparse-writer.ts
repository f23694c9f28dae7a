import { type Batch, Kind } from '../../base/table/batch.js';
import { type RowFormat, valueText } from './plain-writer.js';
import type { Member } from './shape.js';

/** Where a column's value goes: its place in the order of writing, and the keys that lead to it, each with its colon. */
interface Slot {
  rank: number;
  labels: readonly string[];
}

/** Writes sparse batches without their empty cells, in a time that does not depend on the number of columns. */
export class SparseJsonWriter {
  private readonly slots: Slot[] = [];

  constructor(private readonly format: RowFormat) {
    let rank = 0;
    const place = (members: readonly Member[], outer: readonly string[]): void => {
      for (const { key, value } of members) {
        const labels = [...outer, `${JSON.stringify(key)}:`];
        if (typeof value === 'number') this.slots[value] = { rank: rank++, labels };
        else place(value, labels);
      }
    };
    place(format.members ?? [], []);
  }

  write(batch: Batch, columns: Uint32Array): Buffer {
    const texts = batch.texts();
    let text = '';
    for (let row = 0; row < batch.rowCount; row++) {
      const cells: { slot: Slot; value: string }[] = [];
      for (let cell = batch.firstCell(row); cell < batch.firstCell(row + 1); cell++) {
        if (texts[cell] === '') continue;
        cells.push({
          slot: this.slots[columns[cell]],
          value: valueText(texts[cell], batch.kinds?.[cell] ?? Kind.String),
        });
      }
      /** The labels of the last value, of which all but the last are objects that are still open. */
      let last: readonly string[] = [];
      text += `${this.format.before}{`;
      for (const { slot, value } of cells.sort((a, b) => a.slot.rank - b.slot.rank)) {
        let shared = 0;
        while (shared < last.length - 1 && last[shared] === slot.labels[shared]) shared++;
        if (last.length > 0) text += `${'}'.repeat(last.length - 1 - shared)},`;
        text += slot.labels.slice(shared).join('{') + value;
        last = slot.labels;
      }
      text += '}'.repeat(Math.max(last.length, 1)) + this.format.after;
    }
    return Buffer.from(text);
  }
}
