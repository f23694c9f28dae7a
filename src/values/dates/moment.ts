import { order, withoutTrailingZeros } from '../parsers/decimal.js';
import { type Day, dayNumber, isRealDay, SECONDS_A_DAY } from './calendar.js';

/** The parts of a date and a time, as they were read and not yet checked. */
export interface Moment extends Day {
  hour: number;
  minute: number;
  second: number;
  /** The digits after the seconds' point. */
  fraction: string;
  /** Empty, `Z` or `±hh:mm`. */
  zone: string;
  isGuess?: boolean;
}

export type TemporalType = 'date' | 'time' | 'datetime';

export const MONTHS = 'january february march april may june july august september october november december';
export const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday';

/** The parts that a date has where its pattern leaves them out, as in strptime. */
export function startOf1900(): Moment {
  return { year: 1900, month: 1, day: 1, hour: 0, minute: 0, second: 0, fraction: '', zone: '' };
}

/** The month, from 1, whose English name starts as `name` does. */
export function monthNumber(name: string): number {
  return 'janfebmaraprmayjunjulaugsepoctnovdec'.indexOf(name.slice(0, 3).toLowerCase()) / 3 + 1;
}

/** The year that two digits stand for, as in POSIX. */
export const fullYear = (twoDigits: number): number => twoDigits + (twoDigits < 69 ? 2000 : 1900);

/** `Z` or `±hh:mm`, from `z`, `UTC`, `GMT`, `+01`, `+0100` or `+01:00`. */
export function isoZone(zone: string): string {
  if (!/^[+-]/.test(zone)) return zone && 'Z';
  return `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
}

function zoneMinutes(zone: string): number {
  return zone.length < 6 ? 0 : (zone[0] === '-' ? -1 : 1) * (60 * Number(zone.slice(1, 3)) + Number(zone.slice(4)));
}

export const isRealZone = (zone: string): boolean => Math.abs(zoneMinutes(zone)) <= 14 * 60 && (zone[4] ?? '0') < '6';

export function isReal({ year, month, day, hour, minute, second, zone }: Moment): boolean {
  return isRealDay(year, month, day) && hour < 24 && minute < 60 && second < 60 && isRealZone(zone);
}

export const pad = (number: number, width = 2): string =>
  width === 2 && number < 10 ? `0${number}` : String(number).padStart(width, '0');

export function formatMoment(moment: Moment, type: TemporalType): string {
  const { year, month, day, hour, minute, second, fraction, zone } = moment;
  const date = type === 'time' ? '' : `${pad(year, 4)}-${pad(month)}-${pad(day)}`;
  if (type === 'date') return date;
  return `${date && `${date}T`}${pad(hour)}:${pad(minute)}:${pad(second)}${fraction && `.${fraction}`}${zone}`;
}

/** Whole seconds since the year 1 began. A moment without a zone counts as UTC. */
export function instant({ year, month, day, hour, minute, second, zone }: Moment): number {
  return dayNumber(year, month, day) * SECONDS_A_DAY + 3600 * hour + 60 * (minute - zoneMinutes(zone)) + second;
}

export function compareMoments(a: Moment, b: Moment): number {
  return order(instant(a), instant(b)) || order(withoutTrailingZeros(a.fraction), withoutTrailingZeros(b.fraction));
}

/** Equal for the same instant in any zone. A local time never equals one with a zone. */
export function momentKey(moment: Moment): string {
  return `${instant(moment)}.${withoutTrailingZeros(moment.fraction)}${moment.zone && 'Z'}`;
}
