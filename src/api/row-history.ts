import type { ErrorDetails } from '../base/errors.js';
import type { Batch, RowOrigins } from '../base/table/batch.js';
import type { RowPlaces } from './decode.js';

/** What is kept of one batch. `first` is the position of its first row in the table. */
interface Stretch extends Pick<Batch, 'kinds' | 'width' | 'rowStarts'> {
  first: number;
  origins: RowOrigins;
}

/** What a whole table's batches knew beside the text of their cells: where the rows came from, and the cells' kinds. */
export class RowHistory implements RowPlaces {
  private readonly stretches: Stretch[] = [];
  private rowCount = 0;

  add({ origins, kinds, width, rowStarts, rowCount, cellCount }: Batch): void {
    const typing = kinds && { kinds: kinds.slice(0, cellCount), rowStarts: rowStarts?.slice(0, rowCount) };
    this.stretches.push({ first: this.rowCount, origins: origins.keep(), width, ...typing });
    this.rowCount += rowCount;
  }

  locate(row: number, column: number): ErrorDetails {
    const stretch = this.find(row);
    return stretch?.origins.locate(row - stretch.first, column) ?? {};
  }

  raw(row: number): Uint8Array | undefined {
    const stretch = this.find(row);
    return stretch?.origins.raw(row - stretch.first);
  }

  /** The kinds of the cells from the row's first on, if the source has any. */
  kinds(row: number): Uint8Array | undefined {
    const { kinds, rowStarts, first = 0, width = 0 } = this.find(row) ?? {};
    return kinds?.subarray(rowStarts ? rowStarts[row - first] : (row - first) * width);
  }

  private find(row: number): Stretch | undefined {
    const { stretches } = this;
    let [low, high] = [0, stretches.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (stretches[middle].first <= row) low = middle;
      else high = middle;
    }
    return row < this.rowCount ? stretches[low] : undefined;
  }
}
