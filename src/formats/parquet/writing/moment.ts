import { dayNumber, SECONDS_A_DAY, UNIX_EPOCH } from '../../../values/dates/calendar.js';
import { DateParser } from '../../../values/dates/parser.js';
import { digits, either, exactly, optional, Part, sequence } from '../../../values/dates/steps.js';
import { FRACTION, LOOSE_ZONE } from '../../../values/dates/syntax.js';
import { POWERS_OF_TEN } from '../bytes.js';

// In a bundle an import may be a getter, which is too slow to call for each cell.
const { Year, Month, Day, Hour, Minute, Second, Zone, ZoneHour, ZoneMinute } = Part;

const [PLUS, MINUS, ZERO] = Buffer.from('+-0');
const FINEST_DIGITS = 9;

// Wider than ISO 8601 as csvjet spells it, to take back the far years and the 24:00:00 that a Parquet source may have.
const [DASH, COLON] = [exactly('-'), exactly(':')];
const YEAR = either(digits(Year, 0, 9999, 4), digits(Year, 0, 1e9, 1, 9));
const DATE = sequence(YEAR, DASH, digits(Month, 1, 12, 1, 2), DASH, digits(Day, 1, 31, 1, 2));
const TIME = sequence(
  digits(Hour, 0, 24, 1, 2),
  COLON,
  digits(Minute, 0, 59, 1, 2),
  // The seconds are optional, but stand last because `FixedWidth` takes the last of the ways as the usual one.
  either(sequence(), sequence(COLON, digits(Second, 0, 59, 1, 2), optional(exactly('.'), FRACTION))),
  optional(LOOSE_ZONE),
);
const PARSERS = {
  date: new DateParser(DATE),
  time: new DateParser(TIME),
  timestamp: new DateParser(sequence(DATE, exactly('T'), TIME)),
};

export type MomentForm = keyof typeof PARSERS;

/** A date, a time, or both, in Parquet's units. One instance is reused, so that a cell costs no allocation. */
export class Moment {
  days = 0;
  seconds = 0;
  nanoseconds = 0;
  /** `other` is an offset from UTC, which Parquet has no place for. */
  zone: 'none' | 'utc' | 'other' = 'none';

  /** False if the text has another form, a leap second, or a fraction finer than nanoseconds. */
  read(form: MomentForm, bytes: Buffer, start: number, end: number): boolean {
    const parser = PARSERS[form];
    const sign = form === 'time' ? 0 : bytes[start];
    if (!parser.parse(bytes, sign === PLUS || sign === MINUS ? start + 1 : start, end)) return false;
    const { parts, fractionStart, fractionEnd } = parser;
    const year = sign === MINUS ? -parts[Year] : parts[Year];
    this.days = form === 'time' ? 0 : dayNumber(year, parts[Month], parts[Day]) - UNIX_EPOCH;
    this.seconds = parts[Hour] * 3600 + parts[Minute] * 60 + parts[Second];
    this.zone = parts[Zone] === 0 ? 'none' : parts[ZoneHour] + parts[ZoneMinute] === 0 ? 'utc' : 'other';
    this.nanoseconds = 0;
    for (let at = fractionStart, place = FINEST_DIGITS - 1; at < fractionEnd; at++, place--) {
      if (place >= 0) this.nanoseconds += (bytes[at] - ZERO) * POWERS_OF_TEN[place];
      else if (bytes[at] !== ZERO) return false;
    }
    return parts[Hour] < 24 || this.seconds + this.nanoseconds === SECONDS_A_DAY;
  }

  /** The digits that its fraction of a second needs. */
  get digits(): 3 | 6 | 9 {
    if (this.nanoseconds % 1000 !== 0) return 9;
    return this.nanoseconds % 1e6 === 0 ? 3 : 6;
  }

  /** The time since 1970, or since midnight, in a unit that has at least `this.digits` digits. */
  ticks(decimals: number): number | bigint {
    const seconds = this.days * SECONDS_A_DAY + this.seconds;
    const fraction = this.nanoseconds / POWERS_OF_TEN[FINEST_DIGITS - decimals];
    const ticks = seconds * POWERS_OF_TEN[decimals] + fraction;
    return Math.abs(ticks) < 2 ** 52 ? ticks : BigInt(seconds) * BigInt(POWERS_OF_TEN[decimals]) + BigInt(fraction);
  }
}
