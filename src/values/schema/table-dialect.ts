import { usageError } from '../../base/errors.js';
import type { InputOptions, Options } from '../../base/options.js';
import { quoted } from '../../base/text.js';
import { intendedKey } from './spelling.js';

export type DialectOptions = InputOptions & Pick<Options, 'nulls' | 'columns' | 'headerJoin' | 'commentRows'>;

const MOST_HEADER_ROWS = 10_000;

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isPosition = (value: unknown): value is number => isCount(value) && value > 0;

const SHAPES = {
  text: (value: unknown): value is string => typeof value === 'string',
  'true or false': (value: unknown): value is boolean => typeof value === 'boolean',
  'a list of keys': (value: unknown): value is string[] =>
    Array.isArray(value) && value.every((key) => typeof key === 'string'),
  'a whole number': isCount,
  'a whole number from 1': isPosition,
  'a name or a position': (value: unknown): value is string | number => typeof value === 'string' || isPosition(value),
  'a list of row numbers from 1': (value: unknown): value is number[] =>
    Array.isArray(value) && value.every(isPosition),
};

type Shape = keyof typeof SHAPES;
type Shaped<S extends Shape> = (typeof SHAPES)[S] extends (value: unknown) => value is infer T ? T : never;

/** Reads the properties of a JSON object, checking each one's shape. Null is the same as absent. */
export function propertiesOf(descriptor: unknown): <S extends Shape>(key: string, shape: S) => Shaped<S> | undefined {
  if (typeof descriptor !== 'object' || descriptor === null || Array.isArray(descriptor)) {
    throw usageError('a dialect must be a JSON object');
  }
  return <S extends Shape>(key: string, shape: S) => {
    const value = (descriptor as Record<string, unknown>)[key] ?? undefined;
    if (value === undefined || SHAPES[shape](value)) return value as Shaped<S> | undefined;
    throw usageError(`the dialect's ${key} must be ${shape}`);
  };
}

export function withoutUndefined<T extends object>(options: T): T {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as T;
}

export const DIALECT_PROPERTIES = [
  ...['$schema', 'header', 'headerRows', 'headerJoin', 'commentRows', 'commentChar', 'delimiter', 'lineTerminator'],
  ...['quoteChar', 'doubleQuote', 'escapeChar', 'nullSequence', 'skipInitialSpace', 'property', 'itemType'],
  ...['itemKeys', 'sheetNumber', 'sheetName', 'table', 'csvddfVersion', 'caseSensitiveHeader', 'skipBlankRows'],
];

/** The standard allows custom properties, so only a near miss, or those of another descriptor, are mistakes. */
function refuseStrangers(keys: readonly string[]): void {
  const strangers = keys.filter((key) => !DIALECT_PROPERTIES.includes(key));
  for (const key of strangers) {
    const meant = intendedKey(key, DIALECT_PROPERTIES, keys);
    if (meant) throw usageError(`a dialect has no property ${quoted(key)}`, `did you mean ${quoted(meant)}?`);
  }
  const foreign = strangers.find((key) => ['fields', 'properties', 'resources', 'dialect'].includes(key));
  if (foreign && strangers.length === keys.length) {
    throw usageError(`this is not a Table Dialect, which has no property ${quoted(foreign)}`);
  }
}

/** Rows above the header become lines to skip, which is the same unless one of them has a line break in quotes. */
function headerOptions(get: ReturnType<typeof propertiesOf>): DialectOptions {
  const listed = get('headerRows', 'a list of row numbers from 1');
  const isHeadless = get('header', 'true or false') === false || listed?.length === 0;
  const rows = isHeadless ? [] : [...new Set(listed)].sort((a, b) => a - b);
  const comments = new Set(get('commentRows', 'a list of row numbers from 1'));
  if ((rows.at(-1) ?? 0) - rows[0] > MOST_HEADER_ROWS) throw usageError("the dialect's headerRows lie too far apart");
  for (let row = rows[0]; row <= (rows.at(-1) ?? 0); row++) {
    if (rows.includes(row)) comments.delete(row);
    else comments.add(row);
  }
  let leading = 0;
  while (comments.has(leading + 1)) leading++;
  const skipLines = rows.length > 0 ? rows[0] - 1 : leading;
  const commentRows = [...comments].filter((row) => row > skipLines).sort((a, b) => a - b);
  return {
    header: isHeadless ? false : undefined,
    headerRows: rows.length || undefined,
    headerJoin: rows.length > 1 ? get('headerJoin', 'text') : undefined,
    commentRows: commentRows.length > 0 ? commentRows : undefined,
    skipLines: rows.length > 0 || comments.size > 0 ? skipLines : undefined,
  };
}

/** The options that a Frictionless Table Dialect (v1 or v2) stands for. What it leaves out is left to detection. */
export function dialectOptions(descriptor: unknown): DialectOptions {
  propertiesOf(descriptor);
  // The Frictionless framework writes the properties of each format in an object of their own.
  const { csv, ...common } = descriptor as { csv?: object };
  const flat = { ...common, ...csv };
  const get = propertiesOf(flat);
  refuseStrangers(Object.keys(flat));
  const quote = get('quoteChar', 'text');
  const lineEnd = get('lineTerminator', 'text');
  const nullSequence = get('nullSequence', 'text');
  // An escape that is the quote itself says that there is no other.
  const doubling = get('doubleQuote', 'true or false') && quote !== '' ? (quote ?? '"') : undefined;
  const escapeChar = get('escapeChar', 'text') ?? doubling;
  return withoutUndefined({
    ...headerOptions(get),
    delimiter: get('delimiter', 'text'),
    quote: quote === '' ? false : (quote ?? (escapeChar === '"' ? '"' : undefined)),
    escape: escapeChar,
    newline: lineEnd === undefined || /^(?:\r\n?|\n)$/.test(lineEnd) ? undefined : lineEnd,
    comment: get('commentChar', 'text'),
    skipInitialSpace: get('skipInitialSpace', 'true or false'),
    skipEmptyRows: get('skipBlankRows', 'true or false'),
    nulls: nullSequence === undefined ? undefined : ['', nullSequence],
    columns: get('itemKeys', 'a list of keys'),
    jsonPath: get('property', 'text'),
    sheet: get('sheetName', 'text') ?? get('sheetNumber', 'a whole number from 1'),
  });
}
