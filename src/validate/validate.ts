import type { Events } from '../base/events.js';
import { host } from '../base/host.js';
import type { InputSpec } from '../base/io/input.js';
import type { Options } from '../base/options.js';
import { checkOptions } from '../engine/options/check.js';
import { FileValidation, structurePlanner } from './file.js';
import type { FileReport, ValidationReport, ValidationSettings } from './report.js';

/** Validates one input, of one or more files. */
export type Validator<T> = (input: T) => Promise<FileReport[]>;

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
 * faulty schema, is thrown. `events.reject` gets each row that has an error, and `events` only remarks on the
 * schema: notices about an input are its warnings.
 */
export async function validateInputs(
  specs: readonly InputSpec[],
  options: Options,
  events: Events,
  settings: ValidationSettings = {},
): Promise<ValidationReport> {
  checkOptions(options);
  const validator: Validator<InputSpec> =
    settings.schema === undefined
      ? async (spec) => [await new FileValidation(spec, structurePlanner, options, events, settings).run()]
      : await (await import('./with-schema.js')).schemaValidator(settings.schema, options, events, settings);
  // A missing file ends the run, so it is better found before the others have been read.
  for (const spec of specs) if ('path' in spec) host().files.checkReadable(spec.path);
  return validateEach(specs, validator, settings);
}
