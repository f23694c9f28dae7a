// Parquet's dates reach further than a Date does, so they are worked out in plain arithmetic.
import { dayNumber } from '../../values/parsers/moment.js';

/** INT96 timestamps count days from the start of the Julian period. */
export const JULIAN_DAY_OF_1970 = 2_440_588;

const FIRST_DAY_OF_1970 = dayNumber(1970, 1, 1);
const DAYS_IN_400_YEARS = 146_097;
const DAYS_FROM_MARCH_0000_TO_1970 = 719_468;

/** Years are counted from March here, so that a leap day is its year's last. */
function daysBeforeYear(yearOfCycle: number): number {
  return yearOfCycle * 365 + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0) + ((yearOfCycle / 400) | 0);
}

function daysBeforeMonth(monthFromMarch: number): number {
  return ((153 * monthFromMarch + 2) / 5) | 0;
}

/** `month` may be 13. */
export function daysSince1970(year: number, month: number, day: number): number {
  return dayNumber(year, month, day) - FIRST_DAY_OF_1970;
}

export function calendarDate(days: number): { year: number; month: number; day: number } {
  const cycle = Math.floor((days + DAYS_FROM_MARCH_0000_TO_1970) / DAYS_IN_400_YEARS);
  const dayOfCycle = (days + DAYS_FROM_MARCH_0000_TO_1970 - cycle * DAYS_IN_400_YEARS) | 0;
  let yearOfCycle = (dayOfCycle / 365) | 0;
  if (daysBeforeYear(yearOfCycle) > dayOfCycle) yearOfCycle--;
  const dayOfYear = dayOfCycle - daysBeforeYear(yearOfCycle);
  const monthFromMarch = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: cycle * 400 + yearOfCycle + (monthFromMarch >= 10 ? 1 : 0),
    month: ((monthFromMarch + 2) % 12) + 1,
    day: dayOfYear - daysBeforeMonth(monthFromMarch) + 1,
  };
}
