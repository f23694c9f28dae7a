import { isBytes, isObject, isPlainObject, isWellFormed } from '../base/rules.js';
import { Kind } from '../base/table/batch.js';
import { asBuffer, JSON_NUMBER } from '../base/text.js';
import { isCollection, isDate } from './builtins.js';
import { isValidDate } from './dates.js';
import { unwritable } from './misfit.js';
import { numberText } from './numbers.js';
import { isStandardSchema, type Leaf } from './spec-column.js';

/** A value as it will be written. A bare string is one of the kind `String`. */
export type Cell = string | { text: string; kind: Kind };

const NO_VALUE: Cell = { text: '', kind: Kind.Null };

const HINT = 'a column of a row spec can say how to write it';

/** JSON has null in place of what it cannot hold, which would change a value in silence. */
function checkJsonValue(_key: string, value: unknown): unknown {
  const isLost = typeof value === 'number' ? !Number.isFinite(value) : isCollection(value);
  return isLost || ['bigint', 'function', 'symbol'].includes(typeof value)
    ? unwritable(value, 'a value that JSON holds', HINT)
    : value;
}

function checkedText(text: string): string {
  return isWellFormed(text) ? text : unwritable(text, 'valid text: it holds half of a surrogate pair');
}

/** The cell for a value that no column describes. */
export function cellOf(value: unknown): Cell {
  switch (typeof value) {
    case 'string':
      return checkedText(value);
    case 'number':
      if (Number.isFinite(value)) return { text: numberText(value), kind: Kind.Number };
      return unwritable(value, 'a finite number', 'column.number() in a row spec takes spellings for such values');
    case 'bigint':
      return { text: String(value), kind: Kind.Number };
    case 'boolean':
      return { text: String(value), kind: Kind.Boolean };
  }
  if (value === null || value === undefined) return NO_VALUE;
  if (isDate(value)) {
    if (!isValidDate(value)) return unwritable(value, 'a valid Date');
    const text = value.toISOString();
    return /^(?!0000)\d/.test(text) ? { text, kind: Kind.DateTime } : text;
  }
  if (isBytes(value)) return asBuffer(value).toString('base64');
  if (Array.isArray(value) || isPlainObject(value)) {
    return { text: JSON.stringify(value, checkJsonValue), kind: Kind.Json };
  }
  const json = isObject(value) && typeof value.toJSON === 'function' ? value.toJSON() : value;
  return json === value ? unwritable(value, 'a value that has a text', HINT) : cellOf(json);
}

/** The cell for a value of a row spec. It has a kind wherever its text is in that kind's spelling. */
export function specCellOf(value: unknown, { rule, isNumeric }: Leaf): Cell {
  // Validators only read.
  if (isStandardSchema(rule)) return cellOf(value);
  const text: unknown = rule.encode(value);
  if (typeof text !== 'string') return unwritable(text, 'a string, which encode must return');
  if (text === '' && (value === null || value === undefined)) return NO_VALUE;
  // With a point between thousands, 1.234 looks like a number that it is not.
  if (isNumeric && text === String(value) && JSON_NUMBER.test(text)) return { text, kind: Kind.Number };
  if (typeof value === 'boolean' && text === String(value)) return { text, kind: Kind.Boolean };
  return isValidDate(value) && text === value.toISOString() ? cellOf(value) : checkedText(text);
}
