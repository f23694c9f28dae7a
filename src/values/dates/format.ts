// Writes a moment by a `strptime` pattern: the way back for each directive of syntax.ts.
import { quoted } from '../../base/text.js';
import { FormatFault } from '../parsers/field.js';
import { calendarDate, type Day, dayNumber, SECONDS_A_DAY, UNIX_EPOCH } from './calendar.js';
import { instant, MONTHS, type Moment, pad, WEEKDAYS } from './moment.js';
import { checkHasDirective, expandPattern } from './syntax.js';

const [MONTH_NAMES, DAY_NAMES] = [MONTHS, WEEKDAYS].map((names) =>
  names.split(' ').map((name) => name[0].toUpperCase() + name.slice(1)),
);

/** From Monday, as 0. */
const weekday = ({ year, month, day }: Day): number => ((dayNumber(year, month, day) % 7) + 7) % 7;
const daysIntoYear = ({ year, month, day }: Day): number => dayNumber(year, month, day) - dayNumber(year, 1, 1);
/** An ISO week belongs to the year of its Thursday. */
const thursdayOf = (date: Day): Day => calendarDate(dayNumber(date.year, date.month, date.day) + 3 - weekday(date));

const DIRECTIVES: Record<string, ((moment: Moment) => string) | undefined> = {
  '%': () => '%',
  a: (date) => DAY_NAMES[weekday(date)].slice(0, 3),
  A: (date) => DAY_NAMES[weekday(date)],
  b: ({ month }) => MONTH_NAMES[month - 1].slice(0, 3),
  B: ({ month }) => MONTH_NAMES[month - 1],
  d: ({ day }) => pad(day),
  e: ({ day }) => String(day).padStart(2),
  f: ({ fraction }) => fraction.padEnd(6, '0').slice(0, 6),
  G: (date) => pad(thursdayOf(date).year, 4),
  H: ({ hour }) => pad(hour),
  I: ({ hour }) => pad(hour % 12 || 12),
  j: (date) => pad(daysIntoYear(date) + 1, 3),
  m: ({ month }) => pad(month),
  M: ({ minute }) => pad(minute),
  p: ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  s: (moment) => String(instant(moment) - UNIX_EPOCH * SECONDS_A_DAY),
  S: ({ second }) => pad(second),
  u: (date) => String(weekday(date) + 1),
  U: (date) => pad(Math.floor((daysIntoYear(date) + 7 - ((weekday(date) + 1) % 7)) / 7)),
  V: (date) => pad(Math.floor(daysIntoYear(thursdayOf(date)) / 7) + 1),
  w: (date) => String((weekday(date) + 1) % 7),
  W: (date) => pad(Math.floor((daysIntoYear(date) + 7 - weekday(date)) / 7)),
  y: ({ year }) => pad(year % 100),
  Y: ({ year }) => pad(year, 4),
  z: ({ zone }) => zone.replace('Z', '+0000').replace(':', ''),
  Z: ({ zone }) => zone.replace('Z', 'UTC'),
};

/** It throws a `FormatFault` if the pattern makes no sense. */
export function formatPattern(pattern: string): (moment: Moment) => string {
  checkHasDirective(pattern);
  const writers = Array.from(
    pattern.matchAll(/%([-:]?)(.?)|[^%]+/gs),
    ([piece, flag, letter]): ((moment: Moment) => string) => {
      if (letter === undefined) return () => piece;
      if (piece === '%:z') return ({ zone }) => zone.replace('Z', '+00:00');
      const expanded = expandPattern(piece);
      const write = expanded.length > 2 ? formatPattern(expanded) : DIRECTIVES[expanded[1]];
      if (!write) throw new FormatFault('format', `${quoted(piece)} in ${quoted(pattern)} is not a strftime directive`);
      return flag === '-' ? (moment) => write(moment).replace(/^[0 ]+(?=\d)/, '') : write;
    },
  );
  return (moment) => writers.reduce((text, write) => text + write(moment), '');
}
