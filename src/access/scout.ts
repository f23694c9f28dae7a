import type { Context } from '../context.js';
import type { CsvDecoder } from '../csv/decoder.js';
import { createDecoder } from '../csv/open.js';
import type { Position } from '../csv/plan.js';
import type { CsvReader } from '../csv/reader.js';
import type { ByteSource } from '../io/source.js';
import { Notices } from '../notices.js';
import { withoutEmptyRows } from '../table/filters.js';

/** The same rules, with nothing reported: for rows that are not this run's. */
export function quietly(context: Context): Context {
  return { ...context, notices: new Notices(), reject: context.reject && (() => {}), progress: undefined };
}

/** Passes over rows under a reader's rules, without its notices and rejects. A fault still stops it. */
export class Scout {
  readonly decoder: CsvDecoder;
  /** The rows passed that the reader would have delivered. */
  kept = 0;
  /** The rows passed that were left out for being empty. */
  empty = 0;
  private readonly skipsEmptyRows: boolean;

  /** `source` stands at `from`. */
  constructor(
    { plan, context }: CsvReader,
    from: Position,
    private readonly source: Pick<ByteSource, 'read'>,
  ) {
    this.skipsEmptyRows = context.options.skipEmptyRows === true;
    this.decoder = createDecoder(plan, quietly(context));
    this.decoder.restart(from);
    if (!this.skipsEmptyRows) this.decoder.select([]);
  }

  /** Passes `rows` rows, or fewer if the table ends or the next record starts at offset `stop` or later. */
  async pass(rows: number, stop: number): Promise<void> {
    const { decoder } = this;
    const goal = this.kept + rows;
    decoder.stop = stop;
    for (decoder.limit = rows; !decoder.isDone; decoder.limit = goal - this.kept) {
      const batch = decoder.next();
      if (batch) {
        const runs = this.skipsEmptyRows ? [...withoutEmptyRows(batch)] : [batch];
        const kept = runs.reduce((sum, run) => sum + run.rowCount, 0);
        this.kept += kept;
        this.empty += batch.rowCount - kept;
      } else if (!decoder.isDone) decoder.commit(await this.source.read(decoder.space()));
    }
  }
}
