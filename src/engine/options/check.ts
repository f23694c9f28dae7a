import { usageError } from '../../base/errors.js';
import type { Options } from '../../base/options.js';
import { checkEncodings } from '../../encoding/names.js';
import { checkDialect, resolveDialect } from '../../formats/csv/dialect.js';
import { resolveWriteDialect } from '../../formats/csv/writing/write-dialect.js';
import { flagsOf } from './option.js';
import { isGiven, OPTIONS } from './table.js';
import { checkWholeTableOptions } from './whole-table.js';

/** Stands for a delimiter that detection is yet to find. It is a noncharacter, so no option clashes with it. */
const UNKNOWN_DELIMITER = '\uffff';

function refuseBoth(first: string, second: string): never {
  throw usageError(`${first} and ${second} contradict each other`);
}

/** Refuses options that contradict each other, before any input is read. */
export function checkOptions(options: Options): void {
  const { delimiter, header, headerRows, strict, onError, fields } = options;
  checkDialect({ ...resolveDialect(options, { delimiter: delimiter ?? UNKNOWN_DELIMITER }), delimiter });
  resolveWriteDialect(options, UNKNOWN_DELIMITER);
  checkEncodings(options);
  if (header !== undefined && headerRows !== undefined && header !== (headerRows !== 0)) {
    refuseBoth(header === 'infer' ? '--infer-header' : '--no-header', '--header-rows');
  }
  if (strict && onError === 'repair') refuseBoth('--strict', '--on-error repair');
  if (strict && header === 'infer') refuseBoth('--strict', '--infer-header');
  for (const [key, option] of Object.entries(OPTIONS)) {
    const other = isGiven(options, key) ? option.excludes?.find((name) => isGiven(options, name)) : undefined;
    if (other) refuseBoth(flagsOf(option), flagsOf(OPTIONS[other]));
  }
  checkWholeTableOptions(options);
  if (options.seed !== undefined && options.random === undefined) throw usageError('--seed needs --random');
  if (options.decimalChar !== undefined && options.decimalChar === options.groupChar) {
    refuseBoth('--decimal-char', '--group-char');
  }
  if (typeof fields === 'object' && fields.min > fields.max)
    throw usageError('--fields: the range ends before it starts');
}
