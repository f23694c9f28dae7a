// `--fill-down`.
import { Kind } from '../base/table/batch.js';
import { BatchBuilder } from '../base/table/batch-builder.js';
import { CellGatherer } from '../base/table/gather.js';
import { resolveSelector } from '../base/table/selector.js';
import type { MarkedType } from '../values/marks.js';
import type { StepModule } from './step.js';

/** The last value of a column so far. It has its own bytes, since it outlives its batch. */
interface Above {
  bytes: Buffer;
  kind: Kind;
}

export const fillDown: StepModule<number[]> = {
  *plan(scope, { fillDown: selector = [], ignoreMissing }, events) {
    const { table, names, finder } = scope;
    if (names.length === 0) return;
    const columns = [...new Set(resolveSelector(selector, names, { file: table.file, ignoreMissing, finder, events }))];
    const meanings = columns.map((column) => scope.meaningOf(column));
    const typeOf = (column: number): MarkedType | undefined =>
      table.types?.[column] ?? (table.typed ? { type: 'any', isOpen: true } : undefined);
    yield {
      settings: columns,
      reads: columns,
      remembers: true,
      adds: columns.map((column, index) => ({
        name: table.header[column],
        type: typeOf(column),
        meaning: () => meanings[index],
      })),
      pick: names.map((_, column) => (columns.includes(column) ? names.length + columns.indexOf(column) : column)),
    };
  },

  create(columns) {
    const gatherer = new CellGatherer();
    let builder: BatchBuilder | undefined;
    let committed: readonly (Above | undefined)[] = [];
    let latest = committed;
    return {
      apply(rows) {
        const { batch, positions } = gatherer.read(rows, columns);
        const { bytes, offsets, kinds, width } = batch;
        builder ??= new BatchBuilder({ width: columns.length, typed: !!kinds });
        const filled = builder;
        const kindOf = (cell: number): Kind => (kinds ? (kinds[cell] as Kind) : Kind.String);
        const sources = columns.map(() => -1);
        for (let row = 0; row < rows.rowCount; row++) {
          for (let index = 0; index < positions.length; index++) {
            const own = row * width + positions[index];
            if (offsets[own] < offsets[own + 1]) sources[index] = own;
            const cell = sources[index] < 0 ? own : sources[index];
            const above = sources[index] < 0 ? latest[index] : undefined;
            if (above) filled.addBytes(above.bytes, 0, above.bytes.length, above.kind);
            else filled.addBytes(bytes, offsets[cell], offsets[cell + 1], kindOf(cell));
          }
          filled.endRow();
        }
        latest = sources.map((cell, index) =>
          cell < 0
            ? latest[index]
            : { bytes: Buffer.from(bytes.subarray(offsets[cell], offsets[cell + 1])), kind: kindOf(cell) },
        );
        return rows.append({ batch: filled.finish(rows.origins) }, [...columns.keys()]);
      },
      commit() {
        committed = latest;
      },
      rewind() {
        latest = committed;
      },
    };
  },
};
