import { isDigit } from '../../../values/number.js';
import { SECONDS_A_DAY } from '../../../values/parsers/moment.js';
import { POWERS_OF_TEN } from '../bytes.js';
import { daysSince1970 } from '../calendar.js';

const [PLUS, DASH, COLON, POINT, ZERO, T, Z] = Buffer.from('+-:.0TZ');
const FINEST_DIGITS = 9;

export type MomentForm = 'date' | 'time' | 'timestamp';

/** An ISO 8601 date, time, or both, taken apart. One instance is reused, so that a cell costs no allocation. */
export class Moment {
  days = 0;
  seconds = 0;
  nanoseconds = 0;
  /** `other` is an offset from UTC, which Parquet has no place for. */
  zone: 'none' | 'utc' | 'other' = 'none';
  private bytes: Buffer = Buffer.alloc(0);
  private at = 0;
  private end = 0;

  /** False if the text has another form, a leap second, or a fraction finer than nanoseconds. */
  read(form: MomentForm, bytes: Buffer, start: number, end: number): boolean {
    this.bytes = bytes;
    this.at = start;
    this.end = end;
    this.days = this.seconds = this.nanoseconds = 0;
    this.zone = 'none';
    if (form !== 'time' && !this.readDate()) return false;
    if (form === 'date') return this.at === end;
    return (form === 'time' || this.skip(T)) && this.readClock();
  }

  /** The digits that its fraction of a second needs. */
  get digits(): 3 | 6 | 9 {
    if (this.nanoseconds % 1000 !== 0) return 9;
    return this.nanoseconds % 1e6 === 0 ? 3 : 6;
  }

  /** The time since 1970, or since midnight, in a unit that has at least `this.digits` digits. */
  ticks(digits: number): number | bigint {
    const seconds = this.days * SECONDS_A_DAY + this.seconds;
    const fraction = this.nanoseconds / POWERS_OF_TEN[FINEST_DIGITS - digits];
    const ticks = seconds * POWERS_OF_TEN[digits] + fraction;
    return Math.abs(ticks) < 2 ** 52 ? ticks : BigInt(seconds) * BigInt(POWERS_OF_TEN[digits]) + BigInt(fraction);
  }

  private skip(byte: number): boolean {
    if (this.at === this.end || this.bytes[this.at] !== byte) return false;
    this.at++;
    return true;
  }

  /** -1 if there are no digits. */
  private number(): number {
    const { bytes, end, at: start } = this;
    let value = 0;
    let at = start;
    for (; at < end && isDigit(bytes[at]); at++) value = value * 10 + (bytes[at] - ZERO);
    this.at = at;
    return at === start ? -1 : value;
  }

  private readDate(): boolean {
    const sign = !this.skip(PLUS) && this.skip(DASH) ? -1 : 1;
    const year = this.number();
    const month = this.skip(DASH) ? this.number() : -1;
    const day = this.skip(DASH) ? this.number() : -1;
    if (year < 0 || year > 1e9 || month < 1 || month > 12 || day < 1 || day > 31) return false;
    this.days = daysSince1970(sign * year, month, day);
    return day <= 28 || this.days < daysSince1970(sign * year, month + 1, 1);
  }

  private readClock(): boolean {
    const hour = this.number();
    const minute = this.skip(COLON) ? this.number() : -1;
    const second = this.skip(COLON) ? this.number() : 0;
    if (hour < 0 || hour > 24 || minute < 0 || minute > 59 || second < 0 || second > 59) return false;
    this.seconds = hour * 3600 + minute * 60 + second;
    if (this.skip(POINT)) {
      for (let place = FINEST_DIGITS - 1; this.at < this.end && isDigit(this.bytes[this.at]); place--) {
        const digit = this.bytes[this.at++] - ZERO;
        if (place >= 0) this.nanoseconds += digit * POWERS_OF_TEN[place];
        else if (digit > 0) return false;
      }
    }
    if (hour === 24 && minute + second + this.nanoseconds > 0) return false;
    if (this.at === this.end) return true;
    this.zone = 'utc';
    if (this.skip(Z)) return this.at === this.end;
    const offset = this.bytes.toString('latin1', this.at, this.end);
    if (/[1-9]/.test(offset)) this.zone = 'other';
    return /^[+-]\d\d(:?\d\d)?$/.test(offset);
  }
}
