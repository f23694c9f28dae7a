import { CsvjetError, type ErrorDetails, usageError } from '../base/errors.js';
import { shown } from '../base/rules.js';
import { quoted } from '../base/text.js';
import { FormatFault } from '../values/parsers/field.js';

/** Refuses a cell's text. Whoever knows the cell's place adds it, with `placed`. */
export function misfit(text: string, expected: string, hint?: string): never {
  const advice = hint ?? (text === '' ? 'nullable(), optional() and default() let a cell be empty' : undefined);
  throw new CsvjetError('type-error', `${quoted(text)} is not ${expected}`, { hint: advice });
}

/** Refuses a value to be written. */
export function unwritable(value: unknown, expected: string, hint?: string): never {
  throw new CsvjetError('unwritable-value', `${shown(value)} is not ${expected}`, { hint });
}

/** What a codec threw, as an error about one cell of the column `name`. */
export function placed(
  code: 'type-error' | 'unwritable-value',
  thrown: unknown,
  name: string | undefined,
  place: ErrorDetails,
): CsvjetError {
  const reason = thrown instanceof Error ? thrown.message : String(thrown);
  const details = thrown instanceof CsvjetError ? { hint: thrown.hint, cause: thrown.cause } : { cause: thrown };
  return new CsvjetError(code, name === undefined ? reason : `column ${quoted(name)}: ${reason}`, {
    ...place,
    ...details,
  });
}

/** Runs a step that reads the caller's separators or pattern. */
export function withFormat<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof FormatFault ? usageError(`${error.property}: ${error.message}`, error.hint) : error;
  }
}
