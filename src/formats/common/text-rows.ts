import type { Sink } from '../../base/io/sink.js';
import type { Batch } from '../../base/table/batch.js';
import type { Table } from '../../base/table/table.js';

/** Writes each row as `line` words it, a batch at a time. `cells` are the texts of row `row` of `batch`. */
export async function writeTextRows(
  table: Table,
  sink: Sink,
  line: (cells: string[], batch: Batch, row: number) => string,
): Promise<void> {
  for await (const batch of table.read()) {
    const texts = batch.texts();
    let text = '';
    for (let row = 0; row < batch.rowCount; row++) {
      text += line(texts.slice(batch.firstCell(row), batch.firstCell(row + 1)), batch, row);
    }
    await sink.write(Buffer.from(text));
  }
}
