import { CsvjetError } from '../../base/errors.js';
import type { Events } from '../../base/events.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { type Batch, numberedOrigins, type RowOrigins } from '../../base/table/batch.js';
import { BatchBuilder } from '../../base/table/batch-builder.js';
import type { Table } from '../../base/table/table.js';
import { excerptAt } from '../../base/text.js';
import { findInvalidUtf8 } from '../../encoding/utf8.js';
import { evened } from './evened.js';
import { type Grid, gridTable } from './grid.js';
import type { Line } from './lines.js';

export function encodingError(bytes: Buffer, file: string, line: number): CsvjetError {
  const excerpt = excerptAt(bytes, findInvalidUtf8(bytes, 0, bytes.length));
  const hint = `name the right encoding with ${option('encoding')}`;
  const message = "these bytes are not valid in the input's encoding";
  return new CsvjetError('encoding-error', message, { file, line, excerpt, hint });
}

/** Gathers the rows of a grid that is read line by line, with the line and the text that each came from. */
export class LineRows {
  readonly builder: BatchBuilder;
  private firstNumber = 1;
  private lines: number[] = [];
  private texts: Line[] = [];

  constructor(
    private readonly file: string,
    typed = false,
  ) {
    this.builder = new BatchBuilder({ typed });
  }

  /** Ends the row whose cells have been added to `builder`. */
  endRow(line: number, text: Line): void {
    this.builder.endRow();
    this.lines.push(line);
    this.texts.push(text);
  }

  add(cells: readonly string[], line: number, text: Line): void {
    for (const cell of cells) this.builder.addText(cell);
    this.endRow(line, text);
  }

  /** Yields the batch of the rows so far, if there are any. */
  *flush(): Generator<Batch> {
    const { lines, texts } = this;
    if (lines.length === 0) return;
    const origins: RowOrigins = {
      ...numberedOrigins(this.file, this.firstNumber, lines),
      raw: (row) => withLineEnd(texts[row]),
      keep: () => origins,
    };
    this.firstNumber += lines.length;
    [this.lines, this.texts] = [[], []];
    yield evened(this.builder.finish(origins));
  }

  /** Counts a row that is left out. Flush first. */
  skipRow(): void {
    this.firstNumber++;
  }
}

export const withLineEnd = (line: Line): Buffer => Buffer.concat([Buffer.from(line), Buffer.from('\n')]);

/** Like `gridTable`, for a reader that has already left out the lines above the header. */
export function lineTable(grid: Grid, options: Options, events: Events): Promise<Table> {
  return gridTable({ ...grid, skipRows: 0 }, options, events);
}
