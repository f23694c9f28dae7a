import type { Batch } from '../../../base/table/batch.js';

/** A batch's rows in their group. `lines` is the line of the first if each takes one, and else the line of each. */
interface Span {
  firstRow: number;
  file: string;
  lines?: number | Float64Array;
}

/** Remembers where a row group's rows came from, since a misfit is found only when the group is complete. */
export class RowPlaces {
  private spans: Span[] = [];

  add({ origins, rowCount }: Batch, firstRow: number): void {
    let lines: Span['lines'] = origins.line(0);
    if (lines !== undefined && origins.line(rowCount - 1) !== lines + rowCount - 1) {
      lines = new Float64Array(rowCount).map((_, row) => origins.line(row) ?? 0);
    }
    this.spans.push({ firstRow, file: origins.file, lines });
  }

  place(row: number): { file: string; line?: number } {
    const [{ firstRow, file, lines }] = this.spans.filter((span) => span.firstRow <= row).slice(-1);
    return { file, line: typeof lines === 'number' ? lines + row - firstRow : lines?.[row - firstRow] };
  }

  clear(): void {
    this.spans = [];
  }
}
