import type { Context } from '../context.js';
import { openTable } from '../pipeline/open.js';
import type { Table } from '../table/table.js';
import { type Hearing, readingContext } from './contexts.js';
import type { ConvertOptions, ReadOptions } from './options.js';
import { type Inputs, prepareInputs, type Source } from './source.js';

/** Sources and their context, for one job. */
export interface Job extends Pick<Inputs, 'specs'> {
  context: Context;
  /** Frees the sources and reports the counted notices. */
  finish(): Promise<void>;
}

/** `options` have been checked. */
export function startJob(sources: Source | readonly Source[], options: ConvertOptions, hearing?: Hearing): Job {
  const { specs, encoding, close } = prepareInputs(sources, options);
  try {
    const context = readingContext({ ...options, encoding }, hearing);
    return { specs, context, finish: () => close().finally(() => context.notices.flush()) };
  } catch (error) {
    close().catch(() => {});
    throw error;
  }
}

/** The sources as one table. Closing it finishes the job. */
export async function openSources(
  sources: Source | readonly Source[],
  options: ConvertOptions,
  hearing?: Hearing,
): Promise<{ table: Table; context: Context }> {
  const { specs, context, finish } = startJob(sources, options, hearing);
  try {
    const table = await openTable(specs, context);
    return { table: { ...table, close: () => table.close().finally(finish) }, context };
  } catch (error) {
    await finish();
    throw error;
  }
}

/** The same for the caller to read. As for JSON, a made-up name such as `v_2` stays with its column when that moves. */
export function openForRecords(
  sources: Source | readonly Source[],
  options: ReadOptions,
  hearing?: Hearing,
): ReturnType<typeof openSources> {
  return openSources(sources, { ...options, to: 'jsonl' }, hearing);
}
