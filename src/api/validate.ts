import { usageError } from '../base/errors.js';
import type { Rules } from '../base/rules.js';
import { BOOLEAN, BOUND, DESCRIPTOR, FUNCTION, STRINGS, shown } from '../base/rules.js';
import type { ValidationReport } from '../validate/report.js';
import { readingContext } from './contexts.js';
import { readingOptions } from './dialect.js';
import { startJob } from './open.js';
import { SOURCE, without } from './option-rules.js';
import type { RejectOptions, SourceOptions } from './options.js';
import type { FileReference, Source } from './source.js';
import { pathOf } from './source.js';

export interface ValidateOptions extends Omit<SourceOptions, 'onNotice' | 'onError'>, RejectOptions {
  /** A Table Schema or a JSON Schema for one row, or the path of one. */
  schema?: string | object;
  /** Texts that stand for a missing value, beside the schema's own. */
  nulls?: readonly string[];
  /** The most errors to list for each source. All are counted. Default: 100. */
  maxErrors?: number;
  /** Stops at the first error. */
  failFast?: boolean;
}

export type PackageOptions = Omit<ValidateOptions, 'schema' | 'fileName' | 'closeSource'>;

const VALIDATE: Rules<ValidateOptions> = {
  ...without(SOURCE, 'onNotice', 'onError'),
  onReject: FUNCTION,
  schema: DESCRIPTOR,
  nulls: STRINGS,
  maxErrors: BOUND,
  failFast: BOOLEAN,
};

const PACKAGE: Rules<PackageOptions> = without(VALIDATE, 'schema', 'fileName', 'closeSource');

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
