import { Kind } from '../base/table/batch.js';
import { type DateLayout, isRealDay } from './date-layout.js';
import { type CellReader, copyPatched, PATCH } from './reading.js';

const [DASH, COLON, SPACE, T] = [0x2d, 0x3a, 0x20, 0x54];
const DATE_LENGTH = 10;
const DATETIME_LENGTH = 19;

/** The value of two digits; a large one if either is not a digit. */
function pair(bytes: Buffer, at: number): number {
  const tens = bytes[at] ^ 0x30;
  const ones = bytes[at + 1] ^ 0x30;
  return tens < 10 && ones < 10 ? 10 * tens + ones : 10_000;
}

function isDate(bytes: Buffer, at: number): boolean {
  const year = 100 * pair(bytes, at) + pair(bytes, at + 2);
  const hasDashes = bytes[at + 4] === DASH && bytes[at + 7] === DASH;
  return hasDashes && year < 10_000 && isRealDay(year, pair(bytes, at + 5), pair(bytes, at + 8));
}

function isTime(bytes: Buffer, at: number): boolean {
  const hasColons = bytes[at + 2] === COLON && bytes[at + 5] === COLON;
  return hasColons && pair(bytes, at) < 24 && pair(bytes, at + 3) < 60 && pair(bytes, at + 6) < 60;
}

/** Checks fully padded ISO dates at fixed positions, and leaves every other cell to the layout. */
class IsoReader implements CellReader {
  readonly holds = 'dates';
  private readonly length: number;
  private readonly separator: number;

  constructor(private readonly layout: DateLayout) {
    this.length = layout.type === 'date' ? DATE_LENGTH : DATETIME_LENGTH;
    this.separator = layout.format.includes(' ') ? SPACE : T;
  }

  kindOf(bytes: Buffer, start: number, end: number): number {
    if (end - start === this.length && isDate(bytes, start)) {
      if (this.length === DATE_LENGTH) return Kind.Date;
      if (bytes[start + DATE_LENGTH] === this.separator && isTime(bytes, start + DATE_LENGTH + 1)) {
        return this.separator === T ? Kind.DateTime : Kind.DateTime | PATCH;
      }
    }
    return this.layout.kindOf(bytes, start, end);
  }

  patch(bytes: Buffer, start: number): void {
    bytes[start + DATE_LENGTH] = T;
  }

  respell(bytes: Buffer, start: number, end: number, target: Buffer, at: number): number {
    const isPadded = end - start === DATETIME_LENGTH && bytes[end - 3] === COLON;
    if (isPadded) return copyPatched(this, bytes, start, end, target, at);
    return this.layout.respell(bytes, start, end, target, at);
  }
}

/** A reader that does what `layout` does, faster for the commonest ones. */
export function quickened(layout: DateLayout): CellReader {
  return /^%Y-%m-%d(?:[T ]%H:%M:%S)?$/.test(layout.format) ? new IsoReader(layout) : layout;
}
