import type { InputOptions } from '../base/options.js';
import { type Batch, Kind } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { project } from '../base/table/project.js';
import { deriveTable, type Table } from '../base/table/table.js';

/** The runs of rows that have a cell which is not empty. */
export function* withoutEmptyRows(batch: Batch): Generator<Batch> {
  let from = 0;
  for (let row = 0; row <= batch.rowCount; row++) {
    if (row < batch.rowCount && batch.offsets[batch.firstCell(row)] < batch.offsets[batch.firstCell(row + 1)]) continue;
    if (row > from) yield batch.slice(from, row);
    from = row + 1;
  }
}

async function* withoutFooter(batches: AsyncIterable<Batch>, rows: number): AsyncGenerator<Batch> {
  const held: Batch[] = [];
  let heldRows = 0;
  for await (const batch of batches) {
    held.push(batch.keep());
    heldRows += batch.rowCount;
    while (heldRows > rows) {
      const [oldest] = held;
      const count = Math.min(oldest.rowCount, heldRows - rows);
      if (count === oldest.rowCount) held.shift();
      else held[0] = oldest.slice(count);
      heldRows -= count;
      yield oldest.slice(0, count);
    }
  }
}

function trimmer({ trim, trimChars = ' \t' }: InputOptions): (text: string) => string {
  const blanks = new Set(trimChars);
  return (text) => {
    const characters = [...text];
    const start = characters.findIndex((character) => !blanks.has(character));
    const end =
      trim === 'start' ? characters.length : characters.findLastIndex((character) => !blanks.has(character)) + 1;
    return start < 0 ? '' : characters.slice(start, end).join('');
  };
}

async function* trimmed(batches: AsyncIterable<Batch>, trim: (text: string) => string): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    const builder = new BatchBuilder({ width: batch.rowStarts ? undefined : batch.width, typed: !!batch.kinds });
    for (let row = 0; row < batch.rowCount; row++) {
      for (const [column, text] of batch.row(row).entries()) {
        const kind = batch.kind(row, column);
        builder.addText(kind === Kind.String ? trim(text) : text, kind);
      }
      builder.endRow();
    }
    yield builder.finish(batch.origins);
  }
}

/** Applies `--skip-empty-rows`, and the trimming and `--skip-footer` that only the delimited reader does by itself. */
export function filterRows(table: Table, options: InputOptions): Table {
  const skipFooter = table.csv ? 0 : (options.skipFooter ?? 0);
  const trim = !table.csv && (options.trim || options.trimChars !== undefined) ? trimmer(options) : undefined;
  if (!skipFooter && !trim && !options.skipEmptyRows) return table;

  async function* rows(): AsyncGenerator<Batch> {
    let batches = table.read();
    if (skipFooter) batches = withoutFooter(batches, skipFooter);
    if (trim) batches = trimmed(batches, trim);
    for await (const batch of batches) yield* options.skipEmptyRows ? withoutEmptyRows(batch) : [batch];
  }
  return deriveTable(table, {
    header: trim ? table.header.map(trim) : table.header,
    unfiltered: table.csv,
    read: (request) => project(rows(), request?.columns),
  });
}
