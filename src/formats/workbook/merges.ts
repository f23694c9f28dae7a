import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import { overLimit } from './errors.js';
import { MAX_COPIED_CELLS } from './limits.js';
import { type Area, areaText } from './references.js';
import { type StoredCell, StoredRows } from './stored.js';
import type { Extent } from './survey.js';
import type { SheetView } from './view.js';

/** Repeats the values of merged areas, as far as the table reaches. A covered cell that has a value keeps it. */
export class MergeFiller {
  private readonly filled = new StoredRows();
  /** The areas that are still to start, the next one last. */
  private readonly waiting: Area[];
  private active: { area: Area; cell: StoredCell }[] = [];
  private nextRow = 1;

  constructor(
    file: string,
    private readonly extent: Extent,
    view: SheetView,
  ) {
    const lastColumn = view.columns[extent.width - 1];
    this.waiting = extent.fills
      .map((area) => ({ ...area, right: Math.min(area.right, lastColumn) }))
      .filter(({ left, right }) => left <= right)
      .sort((a, b) => b.top - a.top);
    const cells = this.waiting.reduce(
      (sum, area) => sum + (area.bottom - area.top + 1) * (area.right - area.left + 1),
      0,
    );
    if (cells > MAX_COPIED_CELLS) throw overLimit(file, 'the merged areas cover more than 50 million cells');
  }

  *fill(rows: StoredRows): Generator<StoredRows> {
    if (this.waiting.length === 0 && this.active.length === 0) return yield rows;
    for (let row = 0; row < rows.rowCount; row++) {
      const number = rows.numbers[row];
      for (; this.nextRow < number && this.active.length > 0; this.nextRow++) yield* this.add(this.nextRow, []);
      yield* this.add(number, rows.cells(row));
      this.nextRow = number + 1;
    }
    yield* this.filled.drain();
  }

  private *add(number: number, stored: readonly StoredCell[]): Generator<StoredRows> {
    const { waiting, filled, extent } = this;
    const cells = new Map(stored.map((cell) => [cell.column, cell]));
    while (waiting.length > 0 && waiting[waiting.length - 1].top <= number) {
      const [area] = waiting.splice(-1);
      const cell = area.top === number ? cells.get(area.left) : undefined;
      if (cell) this.active.push({ area, cell });
    }
    for (const { area, cell } of this.active) {
      // Header rows are joined, so a label that spans them is wanted once.
      if (number <= extent.headerEnd && number > Math.max(area.top, extent.firstRow)) continue;
      for (let column = area.left; column <= area.right; column++) {
        if (!cells.get(column)?.value) cells.set(column, { ...cell, column });
      }
    }
    this.active = this.active.filter(({ area }) => area.bottom > number);
    filled.add(
      number,
      [...cells.values()].sort((a, b) => a.column - b.column),
    );
    if (filled.isFull) yield* filled.drain();
  }
}

/** Tells of the merged areas of a table that ends on `lastRow`, whose values were left in their first cells. */
export function noteMerges(file: string, view: SheetView, extent: Extent, lastRow: number, events: Events): void {
  const { firstRow, headerEnd, headerRows, width } = extent;
  const [top, left, right] = [headerRows > 1 ? headerEnd + 1 : firstRow, view.columns[0], view.columns[width - 1]];
  const merges = view.facts.merges.filter(
    (area) => area.bottom >= top && area.top <= lastRow && area.right >= left && area.left <= right,
  );
  if (merges.length === 0) return;
  const first = merges.reduce((best, area) => ((area.top - best.top || area.left - best.left) < 0 ? area : best));
  const tallLabel = headerRows === 1 && merges.find((area) => area.top === firstRow && area.bottom > firstRow);
  const describe = () => ({
    line: first.top,
    message: `the cells ${areaText(first)} are merged: only the first has the value`,
    hint: tallLabel
      ? `${option('headerRows', tallLabel.bottom - firstRow + 1)} joins the header's rows; ${option('fillMerged', true)} repeats merged values`
      : `${option('fillMerged', true)} repeats it in each`,
  });
  events.count('merged-cells', file, describe, merges.length);
}
