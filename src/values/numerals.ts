import { copyBytes, grownBuffer } from '../base/bytes.js';
import { Kind } from '../base/table/batch.js';
import { isJsonNumber, shortNumber } from './exact-number.js';
import type { Spelling } from './meaning.js';
import { COMMA, isDigit, NumberForm, POINT } from './number.js';
import { isOneGroup, NumberReader } from './number-reader.js';
import { type Span, spanOf } from './span.js';

const [PLUS, MINUS, ZERO] = [0x2b, 0x2d, 0x30];
const INFINITIES = [spanOf('INF'), spanOf('-INF')];
const COMMAS = new NumberReader({ decimalChar: ',' }, true);

/** Reads cells as numbers in one spelling, also with a plus sign or leading zeros, and shows them as JSON spells them. */
export class Numerals implements Span {
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  /** The value, if comparing it as a double is exact: it has at most 15 digits, or is infinite. Else NaN. */
  number = 0.5;
  /** Whether the latest cell failed only because its mark could set off thousands. */
  isDoubtful = false;
  private readonly styled?: NumberReader;
  private bare: Buffer = Buffer.alloc(0);
  private respelt: Buffer = Buffer.alloc(0);

  constructor(private readonly spelling: Spelling) {
    const isPlain = spelling.commas || (spelling.decimalChar === '.' && spelling.groupChar === undefined);
    this.styled = isPlain ? undefined : new NumberReader(spelling, true);
  }

  read(bytes: Buffer, start: number, end: number, kind: Kind = Kind.String): boolean {
    this.isDoubtful = false;
    if (kind === Kind.Number && !this.spelling.isUntyped) return this.show(bytes, start, end);
    return this.readBare(bytes, start, end) || (!this.isDoubtful && this.readDressed(bytes, start, end));
  }

  private show(bytes: Buffer, start: number, end: number): boolean {
    this.bytes = bytes;
    this.start = start;
    this.end = end;
    this.number = shortNumber(bytes, start, end);
    return !Number.isNaN(this.number) || isJsonNumber(this);
  }

  private respell(reader: NumberReader, bytes: Buffer, start: number, end: number): boolean {
    if (reader.formOf(bytes, start, end) === NumberForm.None) return false;
    this.respelt = grownBuffer(this.respelt, 0, end - start + 1);
    return this.show(this.respelt, 0, reader.respell(bytes, start, end, this.respelt, 0));
  }

  private readBare(bytes: Buffer, start: number, end: number): boolean {
    if (this.styled) return this.respell(this.styled, bytes, start, end);
    const { commas, doubtsPoints } = this.spelling;
    if (this.show(bytes, start, end)) this.isDoubtful = doubtsPoints === true && isOneGroup(bytes, start, end, POINT);
    else if (!commas || !this.respell(COMMAS, bytes, start, end)) return false;
    else this.isDoubtful = commas === 'clear' && isOneGroup(bytes, start, end, COMMA);
    return !this.isDoubtful;
  }

  private readDressed(bytes: Buffer, start: number, end: number): boolean {
    const isNegative = bytes[start] === MINUS;
    let at = isNegative || bytes[start] === PLUS ? start + 1 : start;
    if (at === end) return false;
    if (!isDigit(bytes[at]) && bytes[at] !== POINT && bytes[at] !== COMMA) {
      if ((bytes[at] | 0x20) !== 0x69 || !/^inf(?:inity)?$/i.test(bytes.toString('latin1', at, end))) return false;
      Object.assign(this, INFINITIES[Number(isNegative)]);
      this.number = isNegative ? -Infinity : Infinity;
      return true;
    }
    while (bytes[at] === ZERO && at + 1 < end && isDigit(bytes[at + 1])) at++;
    this.bare = grownBuffer(this.bare, 0, end - at + 2);
    let length = 0;
    if (isNegative) this.bare[length++] = MINUS;
    if (!isDigit(bytes[at])) this.bare[length++] = ZERO;
    return this.readBare(this.bare, 0, copyBytes(bytes, at, end, this.bare, length));
  }
}
