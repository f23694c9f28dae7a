import { Kind } from '../../base/table/batch.js';
import type { ColumnType } from '../../base/table/table.js';
import { survivesPrinting } from '../../values/double.js';
import { typeOfKinds } from '../../values/kinds.js';

export interface NumberRange {
  kind: 'number';
  isInt64: boolean;
  /** Whether a double gives each value back. */
  isDouble: boolean;
  hasExponent: boolean;
  /** The most digits before the point and after it, with the exponents applied. */
  wholeDigits: number;
  scale: number;
}

interface MomentRange {
  kind: 'date' | 'time' | 'datetime';
  /** Whether all lie in the years 1 to 9999, and none is a leap second or 24:00. */
  isOnCalendar: boolean;
  /** The most digits that a fraction of a second needs. */
  fraction: number;
  /** `other` is for offsets from UTC, and for a column in which only some values name a zone. */
  zone: 'none' | 'utc' | 'other';
}

/** What a type must hold for a column that is not text. */
export type Values = NumberRange | MomentRange | { kind: 'boolean' } | { kind: 'json'; longestBytes: number };

/** A double holds any number of so many digits, and so does an integer of 64 bits. */
const SAFE_DIGITS = 15;
const DAY = /^(?!0000)\d{4}-\d\d-\d\d(?:T|$)/;
const CLOCK = /(?:^|T)(?:[01]\d|2[0-3]):[0-5]\d(?::[0-5]\d(?:\.(?=\d)(\d*[1-9])?0*)?)?(Z|[+-]\d\d(?::?\d\d)?)?$/;

/** Sees every value of a column, in its kind's spelling, to tell what its type must hold. */
export class ColumnSurvey {
  /** The size of the longest cell as the input has it. */
  longestBytes = 0;
  private kindBits = 0;
  private readonly numbers: NumberRange = {
    kind: 'number',
    isInt64: true,
    isDouble: true,
    hasExponent: false,
    wholeDigits: 0,
    scale: 0,
  };
  private readonly moments = { isOnCalendar: true, fraction: 0 };
  private zone?: MomentRange['zone'];

  /** `planned` is the type that was declared or inferred. A column without values keeps it. */
  constructor(private readonly planned: ColumnType['type']) {}

  add(kind: Kind, text: string): void {
    this.kindBits |= 1 << kind;
    if (kind === Kind.Number) this.addNumber(text);
    else if (kind >= Kind.Date) this.addMoment(kind, text);
  }

  /** Whether its values are of several types. */
  get isMixed(): boolean {
    return typeOfKinds(this.kindBits) === 'any';
  }

  /** Undefined for a column of text, or a mixed one. */
  get values(): Values | undefined {
    const { planned, numbers, longestBytes } = this;
    const kind = this.kindBits & ~(1 << Kind.Null) ? typeOfKinds(this.kindBits) : planned;
    if (kind === 'string' || kind === 'any') return undefined;
    if (kind === 'integer' || kind === 'number') {
      // A column of prices stays one though this load has only whole ones.
      return { ...numbers, isInt64: numbers.isInt64 && !(planned === 'number' && numbers.isDouble) };
    }
    if (kind === 'boolean') return { kind };
    return kind === 'json' ? { kind, longestBytes } : { kind, ...this.moments, zone: this.zone ?? 'none' };
  }

  private addNumber(text: string): void {
    const { numbers } = this;
    const mark = text.search(/[eE]/);
    const [end, exponent] = mark < 0 ? [text.length, 0] : [mark, Number(text.slice(mark + 1))];
    const point = text.indexOf('.');
    numbers.wholeDigits = Math.max(numbers.wholeDigits, (point < 0 ? end : point) - Number(text[0] === '-') + exponent);
    numbers.scale = Math.max(numbers.scale, (point < 0 ? 0 : end - point - 1) - exponent);
    numbers.hasExponent ||= mark >= 0;
    const isShort = mark < 0 && end <= SAFE_DIGITS;
    numbers.isDouble &&= isShort || survivesPrinting(text);
    numbers.isInt64 &&= point < 0 && mark < 0 && (isShort || BigInt.asIntN(64, BigInt(text)) === BigInt(text));
  }

  private addMoment(kind: Kind, text: string): void {
    const { moments } = this;
    const clock = kind === Kind.Date ? [] : CLOCK.exec(text);
    const [, fraction = '', offset = ''] = clock ?? [];
    moments.isOnCalendar &&= clock !== null && (kind === Kind.Time || DAY.test(text));
    moments.fraction = Math.max(moments.fraction, fraction.length);
    const zone = offset === '' ? 'none' : /[1-9]/.test(offset) ? 'other' : 'utc';
    this.zone = (this.zone ?? zone) === zone ? zone : 'other';
  }
}
