import { checkValue, STRING } from '../base/rules.js';
import { type Batch, Kind } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { positionalName, uniqueNames } from '../base/table/names.js';
import { cellOf } from './cells.js';
import type { TransformOptions } from './options.js';

/** Makes batches with the cells that `transform` gives. A cell that changes becomes text. */
export function transformer(
  transform: NonNullable<TransformOptions['transform']>,
  header: readonly string[],
): (batch: Batch) => Batch {
  const names = uniqueNames(header);
  return (batch) => {
    const builder = new BatchBuilder({ width: batch.rowStarts ? undefined : batch.width, typed: !!batch.kinds });
    for (let row = 0; row < batch.rowCount; row++) {
      for (const [column, cell] of batch.row(row).entries()) {
        const text = transform(cell, names[column] ?? positionalName(column), column);
        checkValue('the result of transform', text, STRING);
        builder.addText(cellOf(text) as string, text === cell ? batch.kind(row, column) : Kind.String);
      }
      builder.endRow();
    }
    return builder.finish(batch.origins);
  };
}
