// The table of functions and operators. A function is one entry here: its checks, its help, its completion and its line
// of the manual all follow from that.
import {
  absolute,
  add,
  type Decimal,
  divide,
  MOST_DIGITS,
  multiply,
  negate,
  remainder,
  round,
  subtract,
  whole,
} from '../arithmetic.js';
import { formatPattern } from '../dates/format.js';
import { readAmount } from './amount.js';
import { addDays, dateDifference, dateReader, dateTruncation, patternType } from './date-functions.js';
import { type Datum, exceed, type Frame, type Stamp } from './datum.js';
import * as text from './text-functions.js';
import type { ValueType } from './tree.js';

/**
 * What a function is given: a `Decimal` for `number`, a JavaScript integer for `count`, a string for `text`, a `Stamp`
 * for `date`, and any `Datum` for `cell`. If one of them is null, so is the result; text is then empty instead.
 * `fixed` is a literal, which goes to `prepare` and not to the function that this returns.
 */
export type Parameter = 'number' | 'count' | 'text' | 'date' | 'cell' | 'fixed';

export type Run<Args extends unknown[] = never[]> = (this: Frame, ...args: Args) => Datum;

export interface FunctionSpec {
  /** How it is written, what it gives, and its heading in the help. Operators have none. */
  help?: [syntax: string, summary: string, group: 'Any type' | 'Numbers' | 'Text' | 'Dates'];
  takes: Parameter[];
  /** The fewest arguments, if the last ones may be left out. */
  fewest?: number;
  /** Whether the last parameter may be repeated. */
  isVariadic?: boolean;
  gives: ValueType | ((fixed: string[], hasTime: boolean) => ValueType);
  run?: Run;
  /** It throws a `FormatFault` or a `PatternFault` for a literal that makes no sense. */
  prepare?(...fixed: string[]): Run;
}

const numeric = (count: number, run: Run<Decimal[]>): FunctionSpec => ({
  takes: Array(count).fill('number'),
  gives: 'number',
  run,
});
const textual = (run: Run<[string]>): FunctionSpec => ({ takes: ['text'], gives: 'text', run });
const datePart = (part: 'year' | 'month' | 'day'): FunctionSpec => ({
  takes: ['date'],
  gives: 'number',
  run: (date: Stamp) => whole(date[part]),
});
/** For the functions that give one of their arguments unchanged. They have no `run`, since compile.ts builds them in. */
const CHOICE: FunctionSpec = { takes: ['cell'], fewest: 1, isVariadic: true, gives: 'null' };
const likeDate = (_: string[], hasTime: boolean): ValueType => (hasTime ? 'datetime' : 'date');

function dividing(operation: typeof divide): FunctionSpec {
  return numeric(2, function (a, b) {
    const result = operation(a, b);
    this.dividedByZero ||= !result;
    return result ?? null;
  });
}

function roundTo(number: Decimal, places = 0): Decimal {
  return Math.abs(places) > MOST_DIGITS ? exceed('round takes 1,000 places at most') : round(number, places);
}

export const FUNCTIONS: Readonly<Record<string, FunctionSpec>> = {
  '+': numeric(2, add),
  '-': numeric(2, subtract),
  '*': numeric(2, multiply),
  '/': dividing(divide),
  '%': dividing(remainder),
  negate: numeric(1, negate),
  plus: numeric(1, (number) => number),
  'date+': { takes: ['date', 'count'], gives: likeDate, run: addDays },
  'date-': { takes: ['date', 'count'], gives: likeDate, run: (date: Stamp, days: number) => addDays(date, -days) },
  'date-date': { takes: ['date', 'date'], gives: 'number', run: (a: Stamp, b: Stamp) => dateDifference('day')(b, a) },
  '||': { takes: ['text'], isVariadic: true, gives: 'text', run: text.concatenate },

  coalesce: { ...CHOICE, help: ['coalesce(a, b, …)', 'the first that is not empty', 'Any type'] },
  nullif: {
    takes: ['cell', 'cell'],
    gives: 'null',
    help: ['nullif(a, b)', 'empty if the two are equal, else a', 'Any type'],
  },
  least: { ...CHOICE, help: ['least(a, b, …)', 'the least of those that are not empty', 'Any type'] },
  greatest: { ...CHOICE, help: ['greatest(a, b, …)', 'the greatest of those that are not empty', 'Any type'] },

  abs: { ...numeric(1, absolute), help: ['abs(x)', 'x without its sign', 'Numbers'] },
  round: {
    takes: ['number', 'count'],
    fewest: 1,
    gives: 'number',
    run: roundTo,
    help: ['round(x[, places])', 'x with so many decimals; a half goes away from zero', 'Numbers'],
  },
  floor: { ...numeric(1, (x) => round(x, 0, 'down')), help: ['floor(x)', 'the whole number at or below x', 'Numbers'] },
  ceil: { ...numeric(1, (x) => round(x, 0, 'up')), help: ['ceil(x)', 'the whole number at or above x', 'Numbers'] },
  amount: {
    takes: ['cell'],
    gives: 'number',
    run: readAmount,
    help: ['amount(text)', 'money as a number: $1,200.00, (7.25), 8.10-, 12,50 €', 'Numbers'],
  },

  lower: { ...textual((s) => s.toLowerCase()), help: ['lower(text)', 'in lower case', 'Text'] },
  upper: { ...textual((s) => s.toUpperCase()), help: ['upper(text)', 'in upper case', 'Text'] },
  trim: {
    takes: ['text', 'text'],
    fewest: 1,
    gives: 'text',
    run: text.trim,
    help: ['trim(text[, characters])', 'without spaces, or these characters, at its ends', 'Text'],
  },
  length: {
    takes: ['text'],
    gives: 'number',
    run: (s: string) => whole(text.length(s)),
    help: ['length(text)', 'the number of its code points', 'Text'],
  },
  substr: {
    takes: ['text', 'count', 'count'],
    fewest: 2,
    gives: 'text',
    run: text.substring,
    help: ['substr(text, start[, count])', 'a part of it; the first character is at 1', 'Text'],
  },
  lpad: {
    takes: ['text', 'count', 'text'],
    fewest: 2,
    gives: 'text',
    run: text.padLeft,
    help: ['lpad(text, length[, fill])', 'filled from the left, or cut, to that length', 'Text'],
  },
  replace: {
    takes: ['text', 'text', 'text'],
    gives: 'text',
    run: text.replace,
    help: ['replace(text, old, new)', 'with new for every old', 'Text'],
  },
  split_part: {
    takes: ['text', 'text', 'count'],
    gives: 'text',
    run: text.splitPart,
    help: ['split_part(text, separator, n)', 'its nth part; -1 is the last', 'Text'],
  },
  regexp_replace: {
    takes: ['text', 'fixed', 'fixed', 'fixed'],
    fewest: 3,
    gives: 'text',
    prepare: text.patternReplacer,
    help: ["regexp_replace(text, 'regex', 'new')", 'with new for every match; \\1 is a group', 'Text'],
  },
  regexp_extract: {
    takes: ['text', 'fixed', 'fixed'],
    fewest: 2,
    gives: 'text',
    prepare: text.patternExtractor,
    help: ["regexp_extract(text, 'regex'[, group])", 'the first match, or that group of it', 'Text'],
  },
  sha256: { ...textual(text.sha256Hex), help: ['sha256(text)', 'the hash of its UTF-8, in hexadecimal', 'Text'] },

  year: { ...datePart('year'), help: ['year(date)', 'its year', 'Dates'] },
  month: { ...datePart('month'), help: ['month(date)', 'its month, from 1', 'Dates'] },
  day: { ...datePart('day'), help: ['day(date)', 'its day of the month', 'Dates'] },
  date_trunc: {
    takes: ['fixed', 'date'],
    gives: likeDate,
    prepare: dateTruncation,
    help: ["date_trunc('month', date)", 'the start of its year, quarter, month, week, day, hour…', 'Dates'],
  },
  date_diff: {
    takes: ['fixed', 'date', 'date'],
    gives: 'number',
    prepare: dateDifference,
    help: ["date_diff('day', from, to)", 'how many starts of that unit lie between them', 'Dates'],
  },
  strftime: {
    takes: ['date', 'fixed'],
    gives: 'text',
    prepare: formatPattern,
    help: ["strftime(date, '%d.%m.%Y')", 'the date as text in that pattern', 'Dates'],
  },
  strptime: {
    takes: ['cell', 'fixed'],
    gives: ([pattern]) => patternType(pattern),
    prepare: dateReader,
    help: ["strptime(text, '%d/%m/%y')", 'the date in that pattern; %s is seconds since 1970', 'Dates'],
  },
};

/** The function that a user may call by this name. */
export const functionNamed = (name: string): FunctionSpec | undefined =>
  Object.hasOwn(FUNCTIONS, name) && FUNCTIONS[name].help ? FUNCTIONS[name] : undefined;

export const parameterOf = ({ takes }: FunctionSpec, index: number): Parameter =>
  takes[Math.min(index, takes.length - 1)];
