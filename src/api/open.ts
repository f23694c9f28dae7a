import type { Events, Notice } from '../base/events.js';
import type { Options } from '../base/options.js';
import type { Table } from '../base/table/table.js';
import { openTable } from '../engine/open.js';
import { DEFAULT_NAME, readingContext } from './contexts.js';
import type { ConvertOptions, ReadOptions } from './options.js';
import { type Inputs, prepareInputs, type Source } from './source.js';

/** Sources and their context, for one job. */
export interface Job extends Pick<Inputs, 'specs'> {
  options: Options;
  events: Events;
  /** Frees the sources and reports the counted notices. */
  finish(): Promise<void>;
}

/** `options` have been checked. */
export function startJob(sources: Source | readonly Source[], given: ConvertOptions, notices?: Notice[]): Job {
  const { specs, encoding, close: closeMain } = prepareInputs(sources, given);
  let joined: Inputs | undefined;
  const close = (): Promise<void> => closeMain().finally(joined?.close);
  try {
    joined = given.join && prepareInputs(given.join, { closeSource: given.closeSource });
    const { options, events } = readingContext({ ...given, encoding }, notices);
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

/** The sources as one table. Closing it finishes the job. */
export async function openSources(
  sources: Source | readonly Source[],
  given: ConvertOptions,
  notices?: Notice[],
): Promise<{ table: Table; options: Options; events: Events }> {
  const { specs, options, events, finish } = startJob(sources, given, notices);
  try {
    const table = await openTable(specs, options, events);
    return { table: { ...table, close: () => table.close().finally(finish) }, options, events };
  } catch (error) {
    await finish();
    throw error;
  }
}

/** The same for the caller to read. As for JSON, a made-up name such as `v_2` stays with its column when that moves. */
export function openForRecords(
  sources: Source | readonly Source[],
  options: ReadOptions,
  notices?: Notice[],
): ReturnType<typeof openSources> {
  return openSources(sources, { ...options, to: 'jsonl' }, notices);
}
