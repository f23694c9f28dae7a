import { CsvjetError } from '../../../base/errors.js';
import { DEFAULT_MAX_RECORD_SIZE, recordTooLarge } from '../../../base/limits.js';
import { option } from '../../../base/mention.js';
import { quoted } from '../../../base/text.js';
import type { GroupSource } from './leaf.js';
import type { Field } from './schema.js';

/** No string or batch can be much larger than this, whatever the option says. */
const MAX_ROW_SIZE = 500 * 1024 * 1024;

export function recordLimit({ options }: GroupSource): number {
  return Math.min(options.maxRecordSize ?? DEFAULT_MAX_RECORD_SIZE, MAX_ROW_SIZE);
}

export function oversized(source: GroupSource, row: number): CsvjetError {
  const message = `row ${row}: ${recordTooLarge(recordLimit(source))}`;
  const details = { file: source.file.name, row, hint: `${option('maxRecordSize')} raises the limit` };
  return new CsvjetError('record-too-large', message, details);
}

export function invalidText({ file }: GroupSource, row: number, field: Field): CsvjetError {
  const message = `row ${row} has a string in column ${quoted(field.path)} that is not valid UTF-8`;
  return new CsvjetError('encoding-error', message, {
    file: file.name,
    row,
    hint: `${option('columns')} can leave it out`,
  });
}
