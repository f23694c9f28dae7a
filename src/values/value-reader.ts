// Reads cells by their column's `Meaning`, and compares them. Using a type never respells a cell in the table.
import { grownBuffer } from '../base/bytes.js';
import { type Batch, Kind } from '../base/table/batch.js';
import { quoted } from '../base/text.js';
import { asNull, asText, LONGEST_WORD, MISSING, numberAdvice } from './advice.js';
import type { DateReader } from './dates/reader.js';
import { dayOrderOf, ISO_DAY, momentReader } from './dates/spellings.js';
import { declaredAdvice } from './declared-advice.js';
import { DeclaredReader } from './declared-reader.js';
import type { Meaning, Order, Spelling } from './meaning.js';
import { compareNumberBytes, NumberCell } from './number-cell.js';
import { isTextType } from './parsers/field.js';
import { createValueParser } from './parsers/parser.js';
import { booleanReader, MISFIT, RESPELL } from './reading.js';
import { compareText, isOneOf, type Span, spanOf } from './span.js';

/** What a cell turns out to be. */
export const Cell = { Value: 0, Null: 1, Misfit: 2 } as const;
export type Cell = (typeof Cell)[keyof typeof Cell];

/** A value of some order. Its bytes are a text, a JSON number, `INF`, `-INF`, `true` or `false`; a date's are its cell's. */
export interface Value extends Span {
  /**
   * Of a number: its double if that compares exactly, else NaN. Of a moment: its whole seconds since the year 1 began,
   * in UTC. Of a time: those since midnight. Of a boolean: 0 or 1.
   */
  number: number;
  /** Of a moment or a time: the first 15 decimals of its seconds, as a whole number. */
  fraction: number;
}

/** Negative if `a` comes first, and zero if the two are equal. */
export function compareValues(order: Order, a: Value, b: Value): number {
  if (order === 'text') return compareText(a, b);
  if (a.number === b.number) return a.fraction - b.fraction;
  const difference = a.number - b.number;
  return Number.isNaN(difference) ? compareNumberBytes(a, b) : difference;
}

const BOOLEANS = [spanOf('false'), spanOf('true')];
/** A time alone is read as one on the first day of 1900. */
const START_OF_1900 = 59_926_608_000;

/** Points at one cell at a time, and shows its value. That stays valid until the next cell is read. */
export class ValueReader implements Value {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  number = 0.5;
  fraction = 0;
  /** The reader that took the latest moment or time apart. It is shared, so its `parts` are good only at once. */
  date?: DateReader;
  /** What read the latest number. Its `numeral` has that number's parts, for `decimalOf`. */
  numbers!: NumberCell;
  private file?: string;
  private dates!: DateReader[];
  private readonly missing: Uint8Array[];
  private readonly declared?: DeclaredReader;
  private converted: Buffer = Buffer.alloc(0);

  /** `order` is what to read the cells as, if not as their column's own: arithmetic reads any column as numbers. */
  constructor(
    readonly meaning: Meaning,
    readonly order = meaning.order,
  ) {
    const { declared, missing = [] } = meaning;
    this.missing = missing.filter((text) => text !== '').map((text) => Buffer.from(text));
    this.declared = declared && !isTextType(declared) ? new DeclaredReader(declared) : undefined;
    this.spell(meaning.spelling);
  }

  /** Reads the cell at position `place` of a row. A null shows as the empty text, and a misfit as it was written. */
  read(batch: Batch, row: number, place: number): Cell {
    const { rowStarts, offsets, kinds } = batch;
    const cell = (rowStarts ? rowStarts[row] : row * batch.width) + place;
    if (rowStarts && cell >= rowStarts[row + 1]) return this.take(batch.bytes, 0, 0, Kind.Null);
    if (this.meaning.spellings) this.enter(batch.origins.file);
    return this.take(batch.bytes, offsets[cell], offsets[cell + 1], kinds ? (kinds[cell] as Kind) : Kind.String);
  }

  /** Like `read`, for a cell that is in no batch. */
  take(bytes: Buffer, start: number, end: number, kind: Kind = Kind.String): Cell {
    const isMissing = this.missing.length > 0 && isOneOf(this.missing, bytes, start, end);
    this.show(bytes, start, isMissing ? start : end);
    if (this.start === this.end && (kind === Kind.Null || !this.meaning.keepsEmptyText)) return Cell.Null;
    const needsConversion = this.declared && (kind === Kind.String || this.meaning.missing);
    const found = needsConversion ? this.convert(this.declared, kind) : kind;
    if (found !== MISFIT && this.parse(found as Kind)) return Cell.Value;
    this.show(bytes, start, end);
    return Cell.Misfit;
  }

  /** The latest moment or time in ISO 8601, with its seconds. It must be asked for before any other date is read. */
  iso(): Span {
    const target = Buffer.allocUnsafe(this.end - this.start + 32);
    return { bytes: target, start: 0, end: this.date?.respell(this.bytes, this.start, this.end, target, 0) ?? 0 };
  }

  /** From now on, cells are spelt as in this file. `read` sees to that itself. */
  enter(file: string): void {
    if (file === this.file) return;
    this.file = file;
    this.spell(this.meaning.spellings?.get(file) ?? this.meaning.spelling);
  }

  private spell(spelling: Spelling): void {
    this.numbers = new NumberCell(this.declared ? { decimalChar: '.' } : spelling);
    const days = this.order === 'moment' ? new Set([spelling.day ?? ISO_DAY, ISO_DAY]) : [];
    this.dates = this.order === 'time' ? [momentReader()] : [...days].map(momentReader);
  }

  private show(bytes: Buffer, start: number, end: number): void {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
  }

  private convert(declared: DeclaredReader, kind: Kind): number {
    const { bytes, start, end } = this;
    const found = declared.kindOf(bytes, start, end, kind);
    if (found === MISFIT || !(found & RESPELL)) return found;
    this.converted = grownBuffer(this.converted, 0, declared.room);
    this.show(this.converted, 0, declared.respell(bytes, start, end, this.converted, 0));
    return found & ~RESPELL;
  }

  private parse(kind: Kind): boolean {
    const { order, bytes, start, end, numbers, dates } = this;
    if (order === 'text') return true;
    if (order === 'number') {
      if (start === end || !numbers.read(bytes, start, end, kind)) return false;
      const { json } = numbers;
      this.show(json.bytes, json.start, json.end);
      this.number = numbers.number;
      return true;
    }
    if (order === 'boolean') {
      this.number = Number(end - start === 4);
      this.show(BOOLEANS[this.number].bytes, 0, BOOLEANS[this.number].end);
      return booleanReader.kindOf(bytes, start, end) !== MISFIT;
    }
    const date = dates[0].parse(bytes, start, end) ? dates[0] : dates[1]?.parse(bytes, start, end) && dates[1];
    if (!date) return false;
    this.date = date;
    this.number = order === 'time' ? date.seconds - START_OF_1900 : date.seconds;
    this.fraction = date.fraction(bytes);
    return true;
  }
}

const NOUNS = { number: 'a number', moment: 'a date', time: 'a time', boolean: 'true or false', text: 'text' };

const MONEY = /^(?=.*\d)(?:.*\p{Sc}|\(.*\)$|.*\d-$|[A-Z]{3} |.* [A-Z]{3}$)/u;

function misfitHint(meaning: Meaning, text: string, order: Order): string {
  const { name, spelling } = meaning;
  if (order === 'number') {
    if (meaning.order === 'moment')
      return `a date goes in quotes, as in '2031-02-01', and year(${quoted(name)}) is a number`;
    if (/^\d{4}-\d\d-\d\d$/.test(text)) return `strptime(${quoted(name)}, '%Y-%m-%d') reads it as a date`;
    if (MONEY.test(text)) return `amount(${quoted(name)}) reads it as money`;
    return numberAdvice(text, name, spelling.commas === 'clear' ? { decimalChar: '.' } : spelling);
  }
  if (order === 'moment' && meaning.order === 'text' && /\d/.test(text))
    return declaredAdvice(text, name, { type: 'date' });
  const isOtherOrder = dayOrderOf(spelling.day) && /^\d\d?\D\d\d?\D\d{4}/.test(text);
  return MISSING.test(text) || (!isOtherOrder && text.length < LONGEST_WORD) ? asNull(text) : asText(name);
}

/** For a message about a misfit: what completes "is not", and the advice that would read the cell. */
export function describeMisfit(
  meaning: Meaning,
  text: string,
  order = meaning.order,
): { expected: string; hint: string } {
  const { name, declared, spelling } = meaning;
  if (declared && !isTextType(declared) && order === meaning.order) {
    return { expected: createValueParser(declared).expected, hint: declaredAdvice(text, name, declared) };
  }
  const expected = NOUNS[order] + (order === 'moment' && spelling.day ? ` in the form ${spelling.day}` : '');
  return { expected, hint: misfitHint(meaning, text, order) };
}

/** Like `describeMisfit`, for a cell that is to be computed with. Making its column text would not help that. */
export function describeOperand(meaning: Meaning, text: string, order: Order): { expected: string; hint?: string } {
  const { expected, hint } = describeMisfit(meaning, text, order);
  return { expected, hint: hint.startsWith(asText(meaning.name)) ? undefined : hint };
}
