import { Kind } from '../base/table/batch.js';
import { DateGuess } from './date-guess.js';
import { showsDecimalComma } from './infer.js';
import { isWholeNumber, typeOfKinds } from './kinds.js';
import { COMMA, NumberForm, numberForm } from './number.js';
import type { ValueFormat, ValueParser } from './parsers/field.js';
import { createValueParser, FALSE_VALUES, TRUE_VALUES } from './parsers/parser.js';
import { booleanReader, MISFIT } from './reading.js';

/** Learns how one column's values are written, a cell at a time and in bounded memory. */
export interface Profile {
  /** Takes a cell that is not empty. False once further cells can change nothing. */
  add(bytes: Buffer, start: number, end: number, kind: Kind): boolean;
  /** A format that every cell so far fits. */
  describe(): ValueFormat;
}

const DEFAULT_LAYOUT = /^(?:%Y-%m-%d|%Y-%m-%dT%H:%M:%S(?:Z|%z)?|%H:%M:%S)$/;

function describeDates({ layout, hasUnpadded, hasFractions, hasWholeSeconds }: DateGuess): ValueFormat | undefined {
  if (!layout) return undefined;
  const { type, format } = layout;
  if (DEFAULT_LAYOUT.test(format) && !hasUnpadded) return { type };
  if (!hasFractions) return { type, format };
  if (!hasWholeSeconds) return { type, format: format.replace('%S', '%S.%f') };
  // No pattern has an optional fraction.
  return format.startsWith('%Y-') ? { type, format: 'any' } : undefined;
}

function describeBooleans(spellings: ReadonlySet<string>): ValueFormat {
  const all = [...spellings];
  if (all.every((text) => TRUE_VALUES.includes(text) || FALSE_VALUES.includes(text))) return { type: 'boolean' };
  const valuesOf = (word: string): string[] => [
    ...new Set([word, ...all.filter((text) => text.toLowerCase() === word)]),
  ];
  return { type: 'boolean', trueValues: valuesOf('true'), falseValues: valuesOf('false') };
}

/** For a source without types. It follows the rules of inference, so a postcode is a string. */
export class TextProfile implements Profile {
  private isEmpty = true;
  private isWhole = true;
  private hasPoints = true;
  private showsComma = false;
  private booleans?: Set<string> = new Set();
  private dates?: DateGuess = new DateGuess();

  /** `hasCommas`: whether decimal commas are still possible. */
  constructor(private hasCommas: boolean) {}

  add(bytes: Buffer, start: number, end: number): boolean {
    this.isEmpty = false;
    const form = this.hasPoints ? numberForm(bytes, start, end) : NumberForm.None;
    if (form !== NumberForm.Integer) {
      this.isWhole = false;
      this.hasPoints = form === NumberForm.Decimal;
      this.hasCommas &&= numberForm(bytes, start, end, COMMA) >= NumberForm.Integer;
      this.showsComma ||= this.hasCommas && showsDecimalComma(bytes, start, end);
    }
    if (this.booleans && booleanReader.kindOf(bytes, start, end) === MISFIT) this.booleans = undefined;
    this.booleans?.add(bytes.toString('latin1', start, end));
    if (this.dates?.add(bytes, start, end) === false) this.dates = undefined;
    return this.hasPoints || this.hasCommas || this.booleans !== undefined || this.dates !== undefined;
  }

  describe(): ValueFormat {
    if (this.isEmpty) return { type: 'string' };
    if (this.hasPoints) return { type: this.isWhole ? 'integer' : 'number' };
    if (this.hasCommas && this.showsComma) return { type: 'number', decimalChar: ',' };
    if (this.booleans) return describeBooleans(this.booleans);
    return (this.dates && describeDates(this.dates)) ?? { type: 'string' };
  }
}

const TEMPORAL_TYPES = { [Kind.Date]: 'date', [Kind.DateTime]: 'datetime', [Kind.Time]: 'time' } as const;

/** For a source whose cells have kinds. */
export class KindProfile implements Profile {
  private kindBits = 0;
  private isWhole = true;
  private readonly openers = new Set<number>();
  private readonly parsers: Partial<Record<Kind, ValueParser>> = {};
  /** Whether there is a date that Table Schema has no room for, such as one after the year 9999. */
  private hasOddDate = false;

  add(bytes: Buffer, start: number, end: number, kind: Kind): boolean {
    this.kindBits |= 1 << kind;
    if (kind === Kind.Number) this.isWhole &&= isWholeNumber(bytes, start, end);
    else if (kind === Kind.Json) this.openers.add(bytes[start]);
    else if (kind === Kind.Date || kind === Kind.DateTime || kind === Kind.Time) {
      this.parsers[kind] ??= createValueParser({ type: TEMPORAL_TYPES[kind] });
      this.hasOddDate ||= !this.parsers[kind].parse(bytes.toString('latin1', start, end), kind);
    }
    return true;
  }

  describe(): ValueFormat {
    const type = this.hasOddDate ? 'any' : typeOfKinds(this.kindBits);
    if (type !== 'json') return { type: type === 'number' && this.isWhole ? 'integer' : type };
    return { type: this.openers.size > 1 ? 'any' : this.openers.has(0x5b) ? 'array' : 'object' };
  }
}
