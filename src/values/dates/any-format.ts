import {
  fullYear,
  isoZone,
  MONTHS,
  type Moment,
  monthNumber,
  startOf1900,
  type TemporalType,
  WEEKDAYS,
} from './moment.js';
import type { DateOrder } from './spellings.js';

type Day = Pick<Moment, 'year' | 'month' | 'day' | 'isGuess'>;

/** No date is longer, and the limit keeps the searches below quick. */
const LONGEST = 80;
const ZONE = String.raw`(?:\s*(?:(?:utc|gmt)?(?<offset>[+-]\d\d(?::?\d\d)?)|(?<utc>z|utc|gmt))\b)?`;
const SECONDS = String.raw`(?<second>\d\d)(?:[.,](?<fraction>\d+))?`;
const HALF = String.raw`\s*(?<half>[ap])\.?m\b\.?`;
/** The ways to write a time: 9:30:15 pm, 9 pm, and ISO 8601's basic T093015. */
const CLOCKS = [
  String.raw`(?:(?<=\d)t|(?<![\d:]))(?<hour>\d\d?):(?<minute>\d\d)(?::${SECONDS})?(?:${HALF})?`,
  String.raw`(?<![\d:])(?<hour>\d\d?)(?:\.(?<minute>\d\d))?${HALF}`,
  String.raw`(?<=\d)t(?<hour>\d\d)(?:(?<minute>\d\d)(?:${SECONDS})?)?`,
].map((clock) => new RegExp(`${clock}${ZONE}(?![\\d:])`));

const isNameIn = (names: string, word: string): boolean => word.length >= 3 && ` ${names}`.includes(` ${word}`);
const readYear = (digits: string): number =>
  digits.length === 4 ? Number(digits) : digits.length === 2 ? fullYear(Number(digits)) : Number.NaN;

function readNamedMonth(name: string, numbers: string[]): Day | undefined {
  const month = monthNumber(name);
  const [first, second] = numbers;
  if (numbers.length === 1 && first.length === 4) return { year: Number(first), month, day: 1 };
  if (numbers.length !== 2) return undefined;
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  return { year: readYear(year), month, day: Number(day) };
}

function readNumbers(numbers: string[]): Day | undefined {
  const parts = numbers.length === 1 ? (/^(\d{4})(\d\d)(\d\d)$/.exec(numbers[0])?.slice(1) ?? numbers) : numbers;
  const [first, second = 1, third = 1] = parts.map(Number);
  if (parts.length <= 3 && parts[0]?.length === 4) return { year: first, month: second, day: third };
  if (parts.length === 2 && parts[1].length === 4) return { year: second, month: first, day: 1 };
  if (parts.length !== 3) return undefined;
  const year = readYear(parts[2]);
  if (first > 12) return { year, month: second, day: first };
  return { year, month: first, day: second, isGuess: second <= 12 && first !== second };
}

function readDay(text: string): Day | undefined {
  const words = text
    .replace(/(?<=\d)(?:st|nd|rd|th)\b/g, ' ')
    .split(/[\s,./-]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)/)
    .filter((word) => !/^(?:|of|at|on|the)$/.test(word) && !isNameIn(WEEKDAYS, word));
  const numbers = words.filter((word) => /^\d+$/.test(word));
  const names = words.filter((word) => isNameIn(MONTHS, word));
  if (numbers.length + names.length < words.length || names.length > 1) return undefined;
  return names.length === 1 ? readNamedMonth(names[0], numbers) : readNumbers(numbers);
}

/** Reads the format `any`: the usual ways to write a date and a time in digits or in English. */
export function readAnyMoment(cell: string, type: TemporalType, order?: DateOrder): Moment | undefined {
  if (cell.length > LONGEST) return undefined;
  let text = cell.toLowerCase();
  const moment = startOf1900();
  const clock = CLOCKS.find((syntax) => syntax.test(text))?.exec(text);
  if (clock?.groups) {
    const { hour, minute = 0, second = 0, fraction = '', half, offset, utc = '' } = clock.groups;
    if (half && Number(hour) > 12) return undefined;
    moment.hour = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
    Object.assign(moment, { minute: Number(minute), second: Number(second), fraction, zone: isoZone(offset ?? utc) });
    text = text.replace(clock[0], ' ');
  }
  if (type === 'time' && !clock) return undefined;
  if (type === 'time' && text.trim() === '') return moment;
  const day = readDay(text);
  if (day?.isGuess && order) {
    const [month, dayOfMonth] = order === 'dmy' ? [day.day, day.month] : [day.month, day.day];
    return { ...moment, year: day.year, month, day: dayOfMonth };
  }
  return day && { ...moment, ...day, isGuess: type !== 'time' && day.isGuess };
}
