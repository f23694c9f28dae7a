import { usageError } from '../../base/errors.js';
import type { InputOptions, TypeOptions } from '../../base/options.js';
import { nearest, quoted } from '../../base/text.js';

export type DialectOptions = InputOptions & Pick<TypeOptions, 'nulls'>;

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;
const isPosition = (value: unknown): value is number => isCount(value) && value > 0;

const SHAPES = {
  text: (value: unknown): value is string => typeof value === 'string',
  'true or false': (value: unknown): value is boolean => typeof value === 'boolean',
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

const PROPERTIES = [
  ...['$schema', 'header', 'headerRows', 'headerJoin', 'commentRows', 'commentChar', 'delimiter', 'lineTerminator'],
  ...['quoteChar', 'doubleQuote', 'escapeChar', 'nullSequence', 'skipInitialSpace', 'property', 'itemType'],
  ...['itemKeys', 'sheetNumber', 'sheetName', 'table', 'csvddfVersion', 'caseSensitiveHeader', 'skipBlankRows'],
];

/** The standard allows custom properties, so only a near miss, or nothing but unknown ones, is taken for a mistake. */
function refuseStrangers(keys: readonly string[]): void {
  const strangers = keys.filter((key) => !PROPERTIES.includes(key));
  const letters = (key: string): Set<string> => new Set(key.toLowerCase().replace(/[-_ ]/g, ''));
  for (const key of strangers) {
    const meant = nearest(key, PROPERTIES) as string;
    const [own, others] = [letters(key), letters(meant)];
    const differences = 2 * new Set([...own, ...others]).size - own.size - others.size;
    if (differences <= 1 && Math.abs(key.length - meant.length) <= 2) {
      throw usageError(`a dialect has no property ${quoted(key)}`, `did you mean ${quoted(meant)}?`);
    }
  }
  if (strangers.length > 0 && strangers.length === keys.length) {
    throw usageError(`this is not a Table Dialect, which has no property ${quoted(strangers[0])}`);
  }
}

const unsupported = (what: string, hint?: string): Error => usageError(`the dialect's ${what} is not supported`, hint);

/** Rows above the header become lines to skip, which is the same unless one of them has a line break in quotes. */
function headerOptions(get: ReturnType<typeof propertiesOf>): DialectOptions {
  const header = get('header', 'true or false');
  const listed = get('headerRows', 'a list of row numbers from 1');
  const comments = get('commentRows', 'a list of row numbers from 1') ?? [];
  const isHeadless = header === false || listed?.length === 0;
  const rows = isHeadless ? [] : listed;
  if (rows?.some((row, index) => row !== rows[0] + index))
    throw unsupported('headerRows, with rows that are not adjacent,');
  if (rows && rows.length > 1 && (get('headerJoin', 'text') ?? ' ') !== ' ') {
    throw unsupported('headerJoin', 'header rows are joined with a space');
  }
  let leading = 0;
  while (comments.includes(leading + 1)) leading++;
  const skipLines = rows?.length ? rows[0] - 1 : leading;
  if (comments.some((row) => row > skipLines)) {
    throw unsupported('commentRows, with rows in or below the header,', 'commentChar skips lines by how they start');
  }
  return {
    header: isHeadless ? false : undefined,
    headerRows: rows?.length || undefined,
    skipLines: listed?.length || leading > 0 ? skipLines : undefined,
  };
}

/** The options that a Frictionless Table Dialect (v1 or v2) stands for. What it leaves out is left to detection. */
export function dialectOptions(descriptor: unknown): DialectOptions {
  propertiesOf(descriptor);
  // The Frictionless framework writes the properties of each format in an object of their own.
  const { csv, ...common } = descriptor as { csv?: object; itemKeys?: unknown };
  const flat = { ...common, ...csv };
  const get = propertiesOf(flat);
  refuseStrangers(Object.keys(flat));
  if (flat.itemKeys) throw unsupported('itemKeys', '--columns picks keys');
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
    jsonPath: get('property', 'text'),
    sheet: get('sheetName', 'text') ?? get('sheetNumber', 'a whole number from 1'),
  });
}
