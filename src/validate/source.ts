// All that validation asks of the engine.
import { usageError } from '../base/errors.js';
import type { Events } from '../base/events.js';
import type { InputSpec } from '../base/io/input.js';
import { type Sample, takeSample } from '../base/io/sample.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';
import { filterRows } from '../engine/filters.js';
import { detectFormat } from '../engine/input/detect-format.js';
import { openInput } from '../engine/input/open-input.js';
import { formatNamed } from '../engine/registry.js';
import { processRows } from '../engine/threads/process.js';
import type { CheckSettings } from './checker.js';

/** Opens an input, trimmed and without the rows that the options skip. `inspect` sees its first bytes, and may throw. */
export async function openRows(
  spec: InputSpec,
  options: Options,
  events: Events,
  inspect?: (sample: Sample) => void,
): Promise<Table> {
  const input = await openInput(spec, events);
  try {
    inspect?.(await takeSample(input.source, options));
    const from = await detectFormat(input, options);
    const reader = await formatNamed(from)?.reader?.();
    if (!reader) throw usageError(`there is no input format named ${from}`);
    return filterRows(await reader.read(input, { ...options, from }, events), options);
  } catch (error) {
    await input.source.close();
    throw error;
  }
}

/** Checks that any thread can make, since each row stands alone. Its functions are called in the order of the rows. */
export interface SharedCheck {
  columns: readonly number[];
  settings: CheckSettings;
  /** Takes rows on this thread, with their true origins. */
  takeBatch(batch: Batch): void;
  /** Takes the number of rows in which another thread has found no fault. */
  takePassed(rows: number): void;
}

export function checkOnThreads(table: Table, job: SharedCheck, options: Options, events: Events): Promise<void> {
  const { columns, settings } = job;
  const takeBatch = (batch: Batch): number => {
    job.takeBatch(batch);
    return 0;
  };
  const takeShare = (_: Uint8Array, rows: number): void => job.takePassed(rows);
  const encoder = { module: 'validate', settings } as const;
  return processRows(table, table.read({ columns }), { encoder, takeBatch, takeShare }, options, events);
}
