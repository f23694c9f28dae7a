import type { Events } from '../base/events.js';
import type { Options } from '../base/options.js';
import type { Batch } from '../base/table/batch.js';
import type { Table } from '../base/table/table.js';
import { openTable } from '../engine/open.js';
import { isDelimited } from '../formats/csv/open.js';
import { DEFAULT_NAME, type Log, type Run, readingContext } from './contexts.js';
import { dialectOf, type Found } from './found.js';
import type { ConvertOptions, ReadOptions } from './options.js';
import { type Inputs, prepareInputs, type Source } from './source.js';
import { transformer } from './transform.js';

/** Sources and their context, for one job. */
export interface Job extends Pick<Inputs, 'specs'> {
  options: Options;
  events: Events;
  /** Frees the sources and reports the counted notices. */
  finish(): Promise<void>;
}

/** `options` have been checked. */
export function startJob(sources: Source | readonly Source[], given: ConvertOptions, log?: Log): Job {
  const { specs, encoding, close: closeMain } = prepareInputs(sources, given);
  let joined: Inputs | undefined;
  const close = (): Promise<void> => closeMain().finally(joined?.close);
  try {
    joined = given.join && prepareInputs(given.join, { closeSource: given.closeSource });
    const { options, events } = readingContext({ ...given, encoding }, log);
    // Notices are told once for each name, so tables that have none get one each.
    options.join = joined?.specs.map((spec, index) =>
      'name' in spec && spec.name === DEFAULT_NAME ? { ...spec, name: `join${index + 1}` } : spec,
    );
    return { specs, options, events, finish: () => close().finally(() => events.flush()) };
  } catch (error) {
    close().catch(() => {});
    throw error;
  }
}

/** A table that is open for the caller to read. */
export interface OpenRecords extends Run {
  table: Table;
  found: Found;
}

/** The sources as one table. Closing it finishes the job. */
export async function openForRecords(
  sources: Source | readonly Source[],
  { transform, ...given }: ReadOptions,
  log: Log,
): Promise<OpenRecords> {
  // As for JSON, a made-up name such as `v_2` stays with its column when that moves.
  const { specs, options, events, finish } = startJob(sources, { ...given, to: 'jsonl' }, log);
  try {
    const table = await openTable(specs, options, events);
    const source = table.sources.length === 1 ? table.sources[0].opened?.table : undefined;
    async function* transformed(change: (batch: Batch) => Batch): AsyncGenerator<Batch> {
      for await (const batch of table.read()) yield change(batch);
    }
    const read = transform ? () => transformed(transformer(transform, table.header)) : table.read;
    const found = {
      format: table.format,
      dialect: source && isDelimited(source) ? dialectOf(source) : undefined,
      get encoding(): string | undefined {
        return source?.encoding?.().encoding;
      },
      headerLine: table.headerLine,
      notices: log.notices,
    };
    return { table: { ...table, read, close: () => table.close().finally(finish) }, found, options, events };
  } catch (error) {
    await finish();
    throw error;
  }
}
