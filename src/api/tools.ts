import { usageError } from '../base/errors.js';
import { shown } from '../base/rules.js';
import { convertToFiles, usingTable } from './convert.js';
import { type Destination, outputTo } from './destination.js';
import { readingOptions } from './dialect.js';
import type { IndexedFile } from './indexed-file.js';
import { startJob } from './open.js';
import { CONVERT, INDEXED } from './option-rules.js';
import type { ConvertOptions, IndexOptions } from './options.js';
import { type FileReference, pathOf, type Source } from './source.js';

/** Converts a source, or several as one table, from any format to any other. A file changes only on success. */
export async function convert(
  source: Source | readonly Source[],
  destination: Destination,
  options: ConvertOptions = {},
): Promise<void> {
  const reading = readingOptions('convert', options, CONVERT);
  const output = outputTo(destination, options);
  try {
    const { specs, options, events, finish } = startJob(source, reading);
    const path = pathOf(destination);
    try {
      if (path !== undefined) await convertToFiles(specs, path, options, events);
      else await usingTable(specs, options, events, (table) => output.write(table, options, events));
    } finally {
      await finish();
    }
  } catch (error) {
    output.abort(error);
    throw error;
  }
}

/** Opens a delimited UTF-8 file for reading rows in any order. Unless an index is at hand, it scans the file once. */
export async function openIndexed(file: FileReference, options: IndexOptions = {}): Promise<IndexedFile> {
  const reading = readingOptions('openIndexed', options, INDEXED);
  const path = pathOf(file);
  if (path === undefined) throw usageError(`only a file can seek: give { path } or a file: URL, not ${shown(file)}`);
  return (await import('./open-indexed.js')).openIndexedFile(path, reading);
}
