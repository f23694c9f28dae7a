import { usageError } from '../base/errors.js';
import { checkValue, rule, shown } from '../base/rules.js';
import type { SniffResult } from '../sniff/result.js';
import type { ValidationReport } from '../validate/report.js';
import { readingContext } from './contexts.js';
import { type Destination, outputTo } from './destination.js';
import { readingOptions } from './dialect.js';
import type { IndexedFile } from './indexed-file.js';
import { openSources, startJob } from './open.js';
import { CONVERT, INDEXED, PACKAGE, SNIFF, VALIDATE } from './option-rules.js';
import type { ConvertOptions, IndexOptions, PackageOptions, SniffOptions, ValidateOptions } from './options.js';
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
    const { table, options, events } = await openSources(source, reading);
    try {
      await output.write(table, options, events);
    } finally {
      await table.close();
    }
  } catch (error) {
    output.abort(error);
    throw error;
  }
}

/** Says what a source is. The result is the JSON that the command prints. */
export async function sniff(source: Source, given: SniffOptions = {}): Promise<SniffResult> {
  checkValue(
    'the source of sniff',
    source,
    rule('a single source', (value) => !Array.isArray(value)),
  );
  const { specs, options, events, finish } = startJob(source, readingOptions('sniff', given, SNIFF));
  try {
    return await (await import('../sniff/sniff.js')).sniffInput(specs[0], options, events, { count: given.count });
  } finally {
    await finish();
  }
}

/** Lists the faults of a source, or of each of several. The result is the JSON report that the command prints. */
export async function validate(
  source: Source | readonly Source[],
  given: ValidateOptions = {},
): Promise<ValidationReport> {
  const { schema, maxErrors, failFast, ...reading } = readingOptions('validate', given, VALIDATE);
  const { specs, options, events, finish } = startJob(source, reading);
  try {
    const { validateInputs } = await import('../validate/validate.js');
    return await validateInputs(specs, options, events, { schema, maxErrors, failFast });
  } finally {
    await finish();
  }
}

/** The same for every table of a Data Package, given its descriptor or its folder, and for the keys between them. */
export async function validatePackage(file: FileReference, given: PackageOptions = {}): Promise<ValidationReport> {
  const { maxErrors, failFast, ...reading } = readingOptions('validatePackage', given, PACKAGE);
  const path = pathOf(file);
  if (path === undefined) throw usageError(`a package must be { path } or a file: URL, not ${shown(file)}`);
  const { options, events } = readingContext(reading);
  return (await import('../validate/package.js')).validatePackage(path, options, events, { maxErrors, failFast });
}

/** Opens a delimited UTF-8 file for reading rows in any order. Unless an index is at hand, it scans the file once. */
export async function openIndexed(file: FileReference, options: IndexOptions = {}): Promise<IndexedFile> {
  const reading = readingOptions('openIndexed', options, INDEXED);
  const path = pathOf(file);
  if (path === undefined) throw usageError(`only a file can seek: give { path } or a file: URL, not ${shown(file)}`);
  return (await import('./open-indexed.js')).openIndexedFile(path, reading);
}
