import { usageError } from '../base/errors.js';
import { shown } from '../base/rules.js';
import type { DiffSummary } from '../reports/diff-summary.js';
import type { SniffResult } from '../sniff/result.js';
import type { ValidationReport } from '../validate/report.js';
import { convertToFiles, usingTable } from './convert.js';
import { type Destination, outputTo } from './destination.js';
import { readingOptions } from './dialect.js';
import { type DiffOptions, diffSources } from './diff.js';
import type { IndexedFile } from './indexed-file.js';
import { startJob } from './open.js';
import { CONVERT, INDEXED } from './option-rules.js';
import type { ConvertOptions, IndexOptions } from './options.js';
import { type SniffOptions, sniff as sniffSource } from './sniff.js';
import { type FileReference, pathOf, type Source } from './source.js';
import {
  type PackageOptions,
  type ValidateOptions,
  validatePackage as validatePackageFile,
  validate as validateSources,
} from './validate.js';
import { type Reported, rewordError, rewording } from './wording.js';

async function convertSources(
  source: Source | readonly Source[],
  destination: Destination,
  options: ConvertOptions,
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
    output.abort(rewordError(error));
    throw error;
  }
}

/** Converts a source, or several as one table, from any format to any other. A file changes only on success. */
export function convert(
  source: Source | readonly Source[],
  destination: Destination,
  options: ConvertOptions = {},
): Promise<void> {
  return rewording(() => convertSources(source, destination, options));
}

/** Compares two tables in any two formats. The result is the JSON report that the command prints. */
export function diff(old: Source, current: Source, options: DiffOptions = {}): Promise<Reported<DiffSummary>> {
  return rewording(() => diffSources(old, current, options));
}

/** Says what a source is. The result is the JSON that the command prints. */
export function sniff(source: Source, options: SniffOptions = {}): Promise<Reported<SniffResult>> {
  return rewording(() => sniffSource(source, options));
}

/**
 * Lists the faults of a source, or of each of several. A path may also name a folder, a Data Package or a
 * configuration. The result is the JSON report that the command prints.
 */
export function validate(
  source: Source | readonly Source[],
  options: ValidateOptions = {},
): Promise<Reported<ValidationReport>> {
  return rewording(() => validateSources(source, options));
}

/** The same for every table of a Data Package, given its descriptor or its folder, and for the keys between them. */
export function validatePackage(
  file: FileReference,
  options: PackageOptions = {},
): Promise<Reported<ValidationReport>> {
  return rewording(() => validatePackageFile(file, options));
}

/** Opens a delimited UTF-8 file for reading rows in any order. Unless an index is at hand, it scans the file once. */
export function openIndexed(file: FileReference, options: IndexOptions = {}): Promise<IndexedFile> {
  return rewording(async () => {
    const reading = readingOptions('openIndexed', options, INDEXED);
    const path = pathOf(file);
    if (path === undefined) throw usageError(`only a file can seek: give { path } or a file: URL, not ${shown(file)}`);
    return (await import('./open-indexed.js')).openIndexedFile(path, reading);
  });
}
