// The Gregorian calendar, in plain arithmetic: Parquet's dates reach further than a Date does.

export interface Day {
  year: number;
  month: number;
  day: number;
}

export const SECONDS_A_DAY = 86_400;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_IN_400_YEARS = 146_097;
const DAYS_FROM_MARCH_TO_JANUARY = 306;

/** Days since 1 January of the year 1, a Monday. `month` may be 13. */
export function dayNumber(year: number, month: number, day: number): number {
  const leapYearsUpTo = month > 2 ? year : year - 1;
  const leapDays = Math.floor(leapYearsUpTo / 4) - Math.floor(leapYearsUpTo / 100) + Math.floor(leapYearsUpTo / 400);
  return 365 * (year - 1) + leapDays + DAYS_BEFORE_MONTH[month - 1] + day - 1;
}

/** The day number of 1 January 1970. */
export const UNIX_EPOCH = 719_162;

/** Years are counted from March here, so that a leap day is its year's last. */
function daysBeforeYear(yearOfCycle: number): number {
  return yearOfCycle * 365 + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0) + ((yearOfCycle / 400) | 0);
}

function daysBeforeMonth(monthFromMarch: number): number {
  return ((153 * monthFromMarch + 2) / 5) | 0;
}

/** The way back from `dayNumber`. */
export function calendarDate(days: number): Day {
  const cycle = Math.floor((days + DAYS_FROM_MARCH_TO_JANUARY) / DAYS_IN_400_YEARS);
  const dayOfCycle = (days + DAYS_FROM_MARCH_TO_JANUARY - cycle * DAYS_IN_400_YEARS) | 0;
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

/** Whether a month from 1 to 12, of any year, lasts until `day`. */
export function monthHasDay(year: number, month: number, day: number): boolean {
  return day <= 28 || dayNumber(year, month, day) < dayNumber(year, month + 1, 1);
}

/** Whether it is a day of the years 1 to 9999. */
export function isRealDay(year: number, month: number, day: number): boolean {
  return year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && monthHasDay(year, month, day);
}
