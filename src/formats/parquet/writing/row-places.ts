import { BATCH_BYTES } from '../../../base/limits.js';
import { type Batch, numberedOrigins, type RowOrigins } from '../../../base/table/batch.js';

/** Counting lines is slow where rows take several, so up to this much of their input is kept in case it is needed. */
const MOST_KEPT = 16 * 1024 * 1024;

/** Remembers where a row group's rows came from, since a misfit is found only when the group is complete. */
export class RowPlaces {
  private spans: { firstRow: number; file: string; line(row: number): number | undefined }[] = [];
  private hasSkippedLines = false;
  private kept = 0;

  add({ origins, rowCount }: Batch, firstRow: number): void {
    this.spans.push({ firstRow, file: origins.file, line: this.lineFinder(origins, rowCount) });
  }

  place(row: number): { file: string; line?: number } {
    const [{ firstRow, file, line }] = this.spans.filter((span) => span.firstRow <= row).slice(-1);
    return { file, line: line(row - firstRow) };
  }

  clear(): void {
    this.spans = [];
    this.kept = 0;
  }

  private lineFinder(origins: RowOrigins, rows: number): (row: number) => number | undefined {
    const first = origins.line(0);
    if (first === undefined) return () => undefined;
    if (this.hasSkippedLines && rows > 1) {
      this.kept += Math.max((origins.byte(rows - 1) ?? Infinity) - (origins.byte(0) ?? 0), BATCH_BYTES);
      if (this.kept < MOST_KEPT) return lookUp(origins.keep());
    }
    if (origins.line(rows - 1) === first + rows - 1) return countFrom(first);
    this.hasSkippedLines = true;
    const lines = Float64Array.from({ length: rows }, (_, row) => origins.line(row) ?? 0);
    return lookUp(numberedOrigins(origins.file, 1, lines));
  }
}

// These stand apart so that their results hold on to nothing else.
const lookUp = (origins: RowOrigins) => (row: number) => origins.line(row);
const countFrom = (first: number) => (row: number) => first + row;
