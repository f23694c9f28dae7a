import { usageError } from '../base/errors.js';
import type { Options } from '../base/options.js';
import { checkEncodings } from '../encoding/names.js';
import { checkDialect, resolveDialect } from '../formats/csv/dialect.js';
import { resolveWriteDialect } from '../formats/csv/writing/write-dialect.js';

function refuseBoth(first: string, second: string): never {
  throw usageError(`${first} and ${second} contradict each other`);
}

/** Refuses options that contradict each other, before any input is read. */
export function checkOptions(options: Options): void {
  const { delimiter, header, headerRows, strict, onError, fields } = options;
  checkDialect({ ...resolveDialect(options, { delimiter: delimiter ?? '\0' }), delimiter });
  resolveWriteDialect(options, '\0');
  checkEncodings(options);
  if (header !== undefined && headerRows !== undefined && header !== (headerRows !== 0)) {
    refuseBoth(header === 'infer' ? '--infer-header' : '--no-header', '--header-rows');
  }
  if (strict && onError === 'repair') refuseBoth('--strict', '--on-error repair');
  if (strict && header === 'infer') refuseBoth('--strict', '--infer-header');
  if (options.arrays && options.nest) refuseBoth('--arrays', '--nest');
  if (options.arrays && options.omitEmpty) refuseBoth('--arrays', '--omit-empty');
  if (options.bytes && options.part) refuseBoth('--bytes', '--part');
  if (options.decimalChar !== undefined && options.decimalChar === options.groupChar) {
    refuseBoth('--decimal-char', '--group-char');
  }
  if (typeof fields === 'object' && fields.min > fields.max)
    throw usageError('--fields: the range ends before it starts');
}
