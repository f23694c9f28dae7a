import type { Sink } from '../../base/io/sink.js';
import type { Batch } from '../../base/table/batch.js';

const FLUSH_LENGTH = 64 * 1024;

/** Writes each row as `draw` words it. Nothing is held back between batches, so a live input shows at once. */
export async function writeRows(
  batches: AsyncIterable<Batch>,
  sink: Sink,
  draw: (cells: string[]) => string,
): Promise<void> {
  for await (const batch of batches) {
    let text = '';
    for (let row = 0; row < batch.rowCount; row++) {
      text += draw(batch.row(row));
      if (text.length < FLUSH_LENGTH && row + 1 < batch.rowCount) continue;
      await sink.write(Buffer.from(text));
      text = '';
    }
  }
}
