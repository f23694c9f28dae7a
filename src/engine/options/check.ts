// Checks the options against each other.
import { usageError } from '../../base/errors.js';
import { option } from '../../base/mention.js';
import type { Options } from '../../base/options.js';
import { checkEncodings } from '../../encoding/names.js';
import { checkDialect, resolveDialect } from '../../formats/csv/dialect.js';
import { resolveWriteDialect } from '../../formats/csv/writing/write-dialect.js';
import { namesOf } from './option.js';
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
    refuseBoth(header === 'infer' ? option('header', 'infer') : option('header', false), option('headerRows'));
  }
  if (strict && onError === 'repair') refuseBoth(option('strict', true), option('onError', 'repair'));
  if (strict && header === 'infer') refuseBoth(option('strict', true), option('header', 'infer'));
  for (const [key, entry] of Object.entries(OPTIONS)) {
    const other = isGiven(options, key) ? entry.excludes?.find((name) => isGiven(options, name)) : undefined;
    if (other) refuseBoth(namesOf(key, entry), namesOf(other, OPTIONS[other]));
  }
  checkWholeTableOptions(options);
  if (options.seed !== undefined && options.random === undefined)
    throw usageError(`${option('seed')} needs ${option('random')}`);
  if (options.decimalChar !== undefined && options.decimalChar === options.groupChar) {
    refuseBoth(option('decimalChar'), option('groupChar'));
  }
  if (typeof fields === 'object' && fields.min > fields.max)
    throw usageError(`${option('fields')}: the range ends before it starts`);
}
