import { accessSync, constants } from 'node:fs';
import type { Context } from '../context.js';
import { ioError } from '../errors.js';
import type { InputSpec } from '../io/input.js';
import { checkOptions } from '../pipeline/check.js';
import { FileValidation, structurePlanner } from './file.js';
import type { FileReport, ValidationReport, ValidationSettings } from './report.js';

/** Validates one input, of one or more files. */
export type Validator<T> = (input: T) => Promise<FileReport[]>;

/** A missing file ends the run, so it is better found before the others have been read. */
export function checkReadable(path: string): void {
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw ioError('read', path, error);
  }
}

export async function validateEach<T>(
  inputs: readonly T[],
  validator: Validator<T>,
  { failFast }: ValidationSettings,
): Promise<ValidationReport> {
  const files: FileReport[] = [];
  let valid = true;
  for (const input of inputs) {
    for (const report of await validator(input)) {
      files.push(report);
      valid &&= report.valid;
    }
    if (failFast && !valid) break;
  }
  return { valid, files };
}

/**
 * Validates each input on its own. Faults in the data are in the report; anything else, such as a missing file or a
 * faulty schema, is thrown. `context.reject` gets each row that has an error, and `context.notices` only remarks on the
 * schema: notices about an input are its warnings.
 */
export async function validateInputs(
  specs: readonly InputSpec[],
  context: Context,
  settings: ValidationSettings = {},
): Promise<ValidationReport> {
  checkOptions(context.options);
  const validator: Validator<InputSpec> =
    settings.schema === undefined
      ? async (spec) => [await new FileValidation(spec, structurePlanner, context, settings).run()]
      : await (await import('./with-schema.js')).schemaValidator(settings.schema, context, settings);
  for (const spec of specs) if ('path' in spec) checkReadable(spec.path);
  return validateEach(specs, validator, settings);
}
