import type { InputOptions } from '../../base/options.js';
import type { Batch } from '../../base/table/batch.js';
import type { ReadRequest } from '../../base/table/table.js';
import type { CsvDecoder } from '../../formats/csv/decoder.js';
import { withoutEmptyRows } from '../filters.js';

/** The part of a `CsvReader` that it takes to pass over rows. */
export interface RowSource {
  readonly decoder: CsvDecoder;
  read(request: ReadRequest): AsyncIterable<Batch>;
}

/** Passes over rows, and counts them as a table does. */
export class Scout {
  /** The rows passed that a table would have had. */
  kept = 0;
  /** The rows passed that were left out for being empty. */
  empty = 0;
  /** The offset at which the last row started. */
  lastRowAt?: number;

  constructor(
    readonly source: RowSource,
    private readonly options: InputOptions,
  ) {}

  /** Passes `rows` rows, or fewer if the table ends or the next record starts at offset `stop` or later. */
  async pass(rows: number, stop: number): Promise<void> {
    const { decoder } = this.source;
    const { skipEmptyRows } = this.options;
    const goal = this.kept + rows;
    decoder.stop = stop;
    for await (const batch of this.source.read({ columns: skipEmptyRows ? undefined : [], limit: rows })) {
      const runs = skipEmptyRows ? [...withoutEmptyRows(batch)] : [batch];
      const kept = runs.reduce((sum, run) => sum + run.rowCount, 0);
      this.kept += kept;
      this.empty += batch.rowCount - kept;
      this.lastRowAt = batch.origins.byte(batch.rowCount - 1);
      decoder.limit = goal - this.kept;
    }
  }
}
