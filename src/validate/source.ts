// All that validation asks of the engine.

import type { Events } from '../base/events.js';
import type { InputSpec } from '../base/io/input.js';
import { type Sample, takeSample } from '../base/io/sample.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';
import { openInput } from '../engine/input/open-input.js';
import { holdSource } from '../engine/input/sources.js';
import { planSource } from '../engine/open.js';
import type { CheckSettings } from './check.js';
import type { SharedKeys } from './keys/keys.js';
import type { SampledShape } from './rules/scope.js';
import { createEncoder } from './share.js';

/** Opens an input, trimmed and without the rows that the options skip. `inspect` sees its first bytes, and may throw. */
export async function openRows(
  spec: InputSpec,
  options: Options,
  events: Events,
  inspect?: (sample: Sample) => void,
): Promise<Table & SampledShape> {
  const input = await openInput(spec, events);
  try {
    inspect?.(await takeSample(input.source, options));
    // The checks read every column, as it was written.
    const untyped = {
      schema: undefined,
      types: undefined,
      nulls: undefined,
      decimalChar: undefined,
      groupChar: undefined,
    };
    const plain = { ...options, ...untyped, columns: undefined };
    const source = await holdSource({ opened: input, name: input.name }, plain, events);
    async function sample() {
      const opened = await source.open();
      const sampled = await (await import('../engine/input/sample.js')).sampleSource(opened, plain, events);
      opened.table = sampled.table;
      return { shape: source.shape, batches: sampled.sample, laterRows: sampled.laterRows };
    }
    return Object.assign(await planSource(source, plain, events), { sample });
  } catch (error) {
    await input.source.close();
    throw error;
  }
}

/** Checks that threads can share. Its functions are called in the order of the rows. */
export interface SharedCheck {
  columns: readonly number[];
  settings: CheckSettings;
  keys?: SharedKeys;
  /** Takes rows on this thread, with their true origins. */
  takeBatch(batch: Batch): void;
  /** Takes the number of rows in which another thread has found no fault. */
  takePassed(rows: number): void;
}

export async function checkOnThreads(
  table: Table,
  { columns, settings, keys, takeBatch, takePassed }: SharedCheck,
): Promise<void> {
  const rows = table.read({ columns });
  rows.share?.({
    name: 'validate',
    settings: { checks: settings, keys: keys?.keys },
    createEncoder,
    bytesPerRow: () => Float64Array.BYTES_PER_ELEMENT * (keys?.keys.length ?? 0),
    accepts: keys?.accepts,
    take: (_, count) => takePassed(count),
  });
  for await (const batch of rows) takeBatch(batch);
}
